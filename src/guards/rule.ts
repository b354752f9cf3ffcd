import type { Context } from "koa";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { Params } from "../routes/route.ts";
import type { Gate } from "./gate.ts";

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
  decide(gate: Gate, target: Target): MaybeAsync<Verdict>;
}

/** Where a user wants to go. */
export interface Target {
  readonly params: Params;
  /** The same for the same parameters. */
  readonly key: string;
  readonly path: string;
  readonly search: string;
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

export function toTarget(params: Params, path: string, search: string): Target {
  let key = "";
  for (const name of Object.keys(params).sort())
    key += `${name.length}:${name}${params[name]!.length}:${params[name]}`;
  return { params, key, path, search };
}
