import { WaymarkError } from "../base/errors.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { type Guard, type GuardOptions, requireRule, toGuard } from "./guard.ts";
import type { Refusal, Rule, Verdict } from "./rule.ts";

export interface CombinationOptions extends GuardOptions {
  /** By default the parts' names, joined. */
  name?: string;
}

/**
 * Lets a user in when every guard does, asked in order. The first that refuses gives the outcome.
 *
 * ```ts
 * const mayBook = allOf([signedIn, inGoodStanding]);
 * ```
 */
export function allOf(guards: readonly Guard[], options: CombinationOptions = {}): Guard<true> {
  const parts = rulesOf("allOf", guards);
  const decide: Rule["decide"] = (gate, target) => gate.decideAll(parts.map((rule) => ({ rule, target })));
  return combine(parts, { name: `allOf(${namesOf(parts)})`, implies: parts, decide }, options);
}

/**
 * Lets a user in when one guard does, asked in order. If none does, the first gives the outcome.
 *
 * ```ts
 * const staffOrSelf = anyOf([staff, self]);
 * ```
 */
export function anyOf<const Guards extends readonly Guard[]>(
  guards: Guards,
  options: CombinationOptions = {},
): Guard<ReturnType<Guards[number]["of"]>> {
  const parts = rulesOf("anyOf", guards);
  const decide: Rule["decide"] = (gate, target) => {
    const from = (i: number, first?: Refusal): MaybeAsync<Verdict> =>
      i === parts.length
        ? first!
        : after(gate.decide(parts[i]!, target), (verdict) =>
            verdict.allowed ? verdict : from(i + 1, first ?? verdict),
          );
    return from(0);
  };
  return combine(parts, { name: `anyOf(${namesOf(parts)})`, decide }, options);
}

function combine<Value>(parts: Rule[], combined: Rule, options: CombinationOptions): Guard<Value> {
  const { name = combined.name, otherwise } = options;
  refuseUnknownOptions(`The guard "${name}"`, options, ["name", "otherwise"]);
  const rule: Rule = {
    ...combined,
    name,
    otherwise,
    readsUrl: parts.some((part) => part.readsUrl),
    decide: (gate, target) =>
      after(combined.decide(gate, target), (verdict) =>
        verdict.allowed || otherwise === undefined ? verdict : { ...verdict, by: rule },
      ),
  };
  return toGuard(rule);
}

function rulesOf(combination: string, guards: readonly Guard[]): Rule[] {
  if (Array.isArray(guards) && guards.length > 0) return guards.map(requireRule);
  throw new WaymarkError(
    "invalid-option",
    `${combination} takes a list of guards: ${combination}([first, second]).`,
  );
}

function namesOf(rules: readonly Rule[]): string {
  return rules.map((rule) => rule.name).join(", ");
}
