import type { Context, Next } from "koa";
import { after, attempt, isPending, type MaybeAsync } from "../base/maybe-async.ts";
import { report } from "../base/report.ts";
import { CHANNELS, traced } from "../base/tracing.ts";
import type { Params } from "../routes/route.ts";
import {
  ALLOWED,
  type Check,
  type Refusal,
  type Rule,
  type RuleRunner,
  type Target,
  type Verdict,
} from "./rule.ts";

/** By `keyOf`, and then by rule. */
type Verdicts = Map<string, Map<Rule, MaybeAsync<Verdict>>>;

const GATE = Symbol.for("koa-waymark.gate");

/** The gate of a request, made when the first guard is asked. */
export function gateOf(ctx: Context): Gate {
  return ((ctx as { [GATE]?: Gate })[GATE] ??= new Gate(ctx));
}

/** Runs guards for one request, each once for each target, whether a route, a menu or a link asks. */
export class Gate implements RuleRunner {
  readonly ctx: Context;
  /** Why this request was turned away, if it was. */
  refusal: Refusal | undefined;
  /** The checks that this request has passed on its way to the handler. */
  readonly passed: Check[] = [];
  #verdicts: Verdicts = new Map();
  /** What `forget` has set aside, since the handler may still want a record that let it in. */
  #atEntry: Verdicts | undefined;
  /** Until a guard reads an inherited parameter, no verdict depends on one. */
  #readsInherited = false;
  #partTarget: Target | undefined;

  constructor(ctx: Context) {
    this.ctx = ctx;
  }

  decide(rule: Rule, target: Target): MaybeAsync<Verdict> {
    const known = this.#verdicts.get(keyOf(rule, target))?.get(rule);
    if (known) return known;
    const mayShare = target.inherited && !rule.readsUrl && !this.#readsInherited;
    return mayShare ? this.#share(rule, target, target.inherited.sharedKey) : this.#run(rule, target);
  }

  /** A target's parameters, as a guard's test gets them. */
  paramsOf({ params, inherited }: Target): Params {
    if (!inherited) return params;
    const watched = { ...params };
    for (const name of inherited.names) {
      const get = (): string | undefined => {
        this.#readsInherited = true;
        return params[name];
      };
      Object.defineProperty(watched, name, { get });
    }
    return watched;
  }

  /** Asks in order and stops at the first refusal, so that a guard can rely on those before it. */
  decideAll(checks: readonly Check[], from = 0): MaybeAsync<Verdict> {
    for (let i = from; i < checks.length; i++) {
      const verdict = this.decide(checks[i]!.rule, checks[i]!.target);
      if (verdict instanceof Promise) return this.#decideRest(verdict, checks, i + 1);
      if (!verdict.allowed) return verdict;
    }
    return ALLOWED;
  }

  /** Lets the request on, or answers it with the outcome of the guard that refused. */
  enforce(check: Check, next: Next): MaybeAsync<unknown> {
    return after(this.decide(check.rule, check.target), (verdict) => {
      if (!verdict.allowed) return this.#refuse(verdict);
      this.passed.push(check);
      return next();
    });
  }

  /** Asks a guard that stands on a part of the answer, such as a fragment. A refusal does not end the request. */
  decidePart(rule: Rule, target: Target): MaybeAsync<Verdict> {
    this.#partTarget = target;
    return this.decide(rule, target);
  }

  /** What a guard gave for a route that this request has entered, or for a part of its answer. */
  loaded(rule: Rule): Verdict | undefined {
    const targets = this.passed.map(({ target }) => target).reverse();
    for (const target of this.#partTarget ? [...targets, this.#partTarget] : targets) {
      for (const verdicts of [this.#verdicts, this.#atEntry]) {
        const verdict = verdicts?.get(keyOf(rule, target))?.get(rule);
        if (verdict && !isPending(verdict) && verdict.allowed) return verdict;
      }
    }
  }

  /** Makes the guards run again when they are next asked. */
  forget(): void {
    this.#atEntry ??= this.#verdicts;
    this.#verdicts = new Map();
  }

  #run(rule: Rule, target: Target): MaybeAsync<Verdict> {
    const verdict = attempt<Verdict>(
      () =>
        CHANNELS.guard.hasSubscribers
          ? traced(CHANNELS.guard, { ctx: this.ctx, name: rule.name }, () => rule.decide(this, target))
          : rule.decide(this, target),
      (error) => ({ allowed: false, by: rule, error: report(this.ctx, error) }),
    );
    return this.#remember(keyOf(rule, target), rule, verdict);
  }

  /** Below a route such as `/*rest`, every address has other parameters, and a guard would run for each menu entry. */
  #share(rule: Rule, target: Target, sharedKey: string): MaybeAsync<Verdict> {
    const first = this.#verdicts.get(sharedKey)?.get(rule);
    if (!first) return this.#remember(sharedKey, rule, this.#run(rule, target));
    const verdict = after(first, (settled) => (this.#readsInherited ? this.#run(rule, target) : settled));
    return this.#remember(target.key, rule, verdict);
  }

  #remember(key: string, rule: Rule, verdict: MaybeAsync<Verdict>): MaybeAsync<Verdict> {
    let byRule = this.#verdicts.get(key);
    if (!byRule) this.#verdicts.set(key, (byRule = new Map()));
    byRule.set(rule, verdict);
    if (verdict instanceof Promise) void verdict.then((settled) => byRule.set(rule, settled));
    return verdict;
  }

  async #decideRest(pending: Promise<Verdict>, checks: readonly Check[], from: number): Promise<Verdict> {
    const verdict = await pending;
    return verdict.allowed ? this.decideAll(checks, from) : verdict;
  }

  #refuse(refusal: Refusal): unknown {
    this.refusal = refusal;
    // An outcome says why a user may not enter. A guard that threw does not know.
    const outcome = refusal.error ? undefined : refusal.by.otherwise;
    this.ctx.status = typeof outcome === "number" ? outcome : 403;
    return typeof outcome === "function" ? outcome(this.ctx) : undefined;
  }
}

/** All that a rule's verdict can depend on in a target. */
function keyOf({ readsUrl }: Rule, { key, path, search }: Target): string {
  return readsUrl ? `${path}${search} ${key}` : key;
}
