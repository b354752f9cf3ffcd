import type { Context, DefaultState, Next } from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { gateOf } from "./gate.ts";
import {
  ALLOWED,
  type Outcome,
  RULE,
  type Rule,
  ruleOf,
  type RuleRunner,
  type Target,
  toTarget,
  type Verdict,
} from "./rule.ts";

/** Koa middleware that menus and links can also ask. `Value` is what its test gives when it lets a user in. */
export interface Guard<Value = unknown> {
  (ctx: Context, next: Next): Promise<void>;
  /**
   * What the guard loaded for this request's route.
   * @throws WaymarkError if the request has not passed this guard.
   */
  of(ctx: Context): Value;
}

/** What another guard gives for the same target, or undefined if it refuses. It runs only once. */
export type Ask = <Value>(guard: Guard<Value>) => MaybeAsync<Value | undefined>;

export interface GuardInput {
  readonly state: DefaultState;
  /** The parameters of the route that is asked about, which for a menu entry is not the current one. */
  readonly params: Readonly<Record<string, string | undefined>>;
  readonly ask: Ask;
}

export interface GuardOptions {
  /** What a refused request gets instead of 403: another status, or a function that redirects or shows a view. */
  otherwise?: Outcome;
}

type Truthy<T> = Exclude<T, false | 0 | "" | null | undefined>;

/**
 * Makes a guard. A truthy result lets the user in, and `of(ctx)` gives it to the handler.
 * A test that throws refuses, and its error goes to the app's `error` event.
 *
 * ```ts
 * const staff = guard("staff", ({ state }) => state.user?.role === "staff");
 * const member = guard("member", ({ params }) => findMember(params.id), { otherwise: 404 });
 * ```
 */
export function guard<Result>(
  name: string,
  test: (input: GuardInput) => Result,
  options: GuardOptions = {},
): Guard<Truthy<Awaited<Result>>> {
  if (typeof name !== "string" || typeof test !== "function") {
    throw new WaymarkError(
      "invalid-option",
      `A guard takes a name and then a function, but got ${quote(name)} and ${quote(test)}.`,
    );
  }
  refuseUnknownOptions(`The guard ${quote(name)}`, options, ["otherwise"]);
  const rule: Rule = {
    name,
    otherwise: options.otherwise,
    decide: (gate, target) =>
      after(
        test({ state: gate.ctx.state, params: gate.paramsOf(target), ask: askFor(gate, target) }),
        (value): Verdict => (value ? { allowed: true, value } : { allowed: false, by: rule }),
      ),
  };
  return toGuard(rule);
}

/** Marks a route as open to everyone, on purpose. */
export const anyone: Guard<true> = toGuard({ name: "anyone", decide: () => ALLOWED });

export function toGuard<Value>(rule: Rule): Guard<Value> {
  checkOutcome(rule);
  // `waymark()` swaps this for a version that knows its route. This one serves routers without it.
  const middleware = async (ctx: Context, next: Next): Promise<void> => {
    await gateOf(ctx).enforce({ rule, target: toTarget({ ...ctx.params }, ctx.path, ctx.search) }, next);
  };
  const of = (ctx: Context): Value => {
    const verdict = gateOf(ctx).loaded(rule);
    if (verdict?.allowed) return verdict.value as Value;
    throw new WaymarkError(
      "guard-not-passed",
      `${ctx.method} ${ctx.path} has not passed the guard ${quote(rule.name)}. Put it on the route, before the handler.`,
    );
  };
  return Object.assign(Object.defineProperty(middleware, "name", { value: rule.name }), { of, [RULE]: rule });
}

export function askFor(gate: RuleRunner, target: Target): Ask {
  return <Value>(other: Guard<Value>) =>
    after(gate.decide(askable(other), target), (verdict) => {
      // Were a failure just a "no", then `!(await ask(banned))` would let users in.
      if (!verdict.allowed && verdict.error) throw verdict.error;
      return verdict.allowed ? (verdict.value as Value) : undefined;
    });
}

export function requireRule(candidate: Guard): Rule {
  const rule = ruleOf(candidate);
  if (rule) return rule;
  throw new WaymarkError(
    "invalid-option",
    `Expected a guard, but got ${quote(candidate)}. Make one with guard().`,
  );
}

/** The asker's verdict is remembered by its parameters, so one signature would open every URL that has them. */
function askable(other: Guard): Rule {
  const rule = requireRule(other);
  if (!rule.readsUrl) return rule;
  throw new WaymarkError(
    "invalid-option",
    `ask() cannot take ${quote(rule.name)}, which reads the whole URL. Combine it with allOf() or anyOf().`,
  );
}

function checkOutcome({ name, otherwise = 403 }: Rule): void {
  if (typeof otherwise === "function" || (Number.isInteger(otherwise) && otherwise >= 400 && otherwise < 600))
    return;
  throw new WaymarkError(
    "invalid-option",
    `The guard ${quote(name)} has otherwise: ${quote(otherwise)}. ` +
      `Use a status from 400 to 599, or a function such as (ctx) => ctx.redirectTo("sign-in").`,
  );
}
