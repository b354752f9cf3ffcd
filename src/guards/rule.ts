import type { Context } from "koa";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { Params } from "../routes/route.ts";

/** What a refused request gets: a status, or a function that answers it with a redirect or a view. */
export type Outcome = number | ((ctx: Context) => void);

/** The inside of a guard. */
export interface Rule {
  readonly name: string;
  readonly otherwise?: Outcome | undefined;
  /** The rules that have all let a user in when this one has. */
  readonly implies?: readonly Rule[];
  /** Set when the verdict depends on the path and the query too, and not on the parameters alone. */
  readonly readsUrl?: boolean;
  decide(gate: RuleRunner, target: Target): MaybeAsync<Verdict>;
}

/** What a rule may use of the request's gate. */
export interface RuleRunner {
  readonly ctx: Context;
  decide(rule: Rule, target: Target): MaybeAsync<Verdict>;
  decideAll(checks: readonly Check[]): MaybeAsync<Verdict>;
  paramsOf(target: Target): Params;
}

/** Where a user wants to go. */
export interface Target {
  readonly params: Params;
  /** The same for the same parameters. */
  readonly key: string;
  readonly path: string;
  readonly search: string;
  /** The parameters that earlier layers have left in `ctx.params`, such as the wildcard of a route that passes on. */
  readonly inherited: Inherited | undefined;
}

interface Inherited {
  readonly names: readonly string[];
  /** The same for targets that differ in the values of these only. */
  readonly sharedKey: string;
}

export interface Check {
  readonly rule: Rule;
  readonly target: Target;
}

export type Verdict = { readonly allowed: true; readonly value: unknown } | Refusal;

export interface Refusal {
  readonly allowed: false;
  readonly by: Rule;
  /** Set when the guard threw. */
  readonly error?: Error;
}

export const ALLOWED: Verdict = { allowed: true, value: true };

/** Registered by name, because a dev server can load this package twice. */
export const RULE = Symbol.for("koa-waymark.rule");

export function ruleOf(middleware: unknown): Rule | undefined {
  return (middleware as { [RULE]?: Rule } | undefined)?.[RULE];
}

/** `named` lists the parameters of the route, where `params` may hold more. */
export function toTarget(params: Params, path: string, search: string, named?: readonly string[]): Target {
  const names = Object.keys(params).sort();
  const key = keyOf(params, names);
  const inherited = named && names.filter((name) => !named.includes(name));
  if (!inherited?.length) return { params, key, path, search, inherited: undefined };
  const own = names.filter((name) => named!.includes(name));
  const sharedKey = JSON.stringify(inherited) + keyOf(params, own);
  return { params, key, path, search, inherited: { names: inherited, sharedKey } };
}

function keyOf(params: Params, names: readonly string[]): string {
  let key = "";
  for (const name of names) {
    const value: unknown = params[name];
    key += `${name.length}:${name}${typeof value === "string" ? `${value.length}:${value}` : keyOfOther(value)}`;
  }
  return key;
}

const numbers = new WeakMap<object, number>();
let lastNumber = 0;

/** A `router.param()` loader can put anything in place of the text. Objects count by identity. */
function keyOfOther(value: unknown): string {
  if (Object(value) !== value) return `(${typeof value} ${String(value)})`;
  if (!numbers.has(value as object)) numbers.set(value as object, ++lastNumber);
  return `(object ${numbers.get(value as object)})`;
}
