import { BoundedCache } from "../base/bounded-cache.ts";
import type { Gate } from "../guards/gate.ts";
import type { Check, Verdict } from "../guards/rule.ts";
import { after, all, type MaybeAsync } from "../base/maybe-async.ts";
import { toItem } from "./item.ts";
import type { MenuItem } from "./menu-types.ts";
import type { EntryNode } from "./plan.ts";

/** Each set of checks is one bit of a small integer. */
const MOST_CHECKS = 30;
export const STORED_VARIANTS = 64;

/**
 * A menu that holds no function at any depth. What a user sees of it follows from the guards' verdicts alone, so
 * users with the same verdicts share one frozen item. The guards are still asked for every request.
 */
export class FixedMenu {
  readonly #root: EntryNode;
  /** Without repeats, since neighbours tend to have the same guards. */
  readonly #checks: (readonly Check[])[];
  readonly #variants = new BoundedCache<number, { prefix: string; item: MenuItem | undefined }>(
    STORED_VARIANTS,
  );

  static from(root: EntryNode): FixedMenu | undefined {
    if (root.children.length === 0 || !isFixed(root)) return undefined;
    const checks: (readonly Check[])[] = [];
    for (const each of checksBelow(root)) {
      if (checks.some((known) => areSame(known, each))) continue;
      if (checks.push(each) > MOST_CHECKS) return undefined;
    }
    return new FixedMenu(root, checks);
  }

  private constructor(root: EntryNode, checks: (readonly Check[])[]) {
    this.#root = root;
    this.#checks = checks;
  }

  show(gate: Gate, prefix: string): MaybeAsync<MenuItem | undefined> {
    const verdicts = all(this.#checks.map((checks) => gate.decideAll(checks)));
    return after(verdicts, (settled) => this.#variant(settled, prefix));
  }

  #variant(verdicts: readonly Verdict[], prefix: string): MenuItem | undefined {
    const key = verdicts.reduce((bits, { allowed }) => bits * 2 + (allowed ? 1 : 0), 0);
    const stored = this.#variants.get(key);
    if (stored?.prefix === prefix) return stored.item;
    const passed = this.#checks.filter((_, i) => verdicts[i]!.allowed);
    return this.#variants.set(key, { prefix, item: build(this.#root, passed, prefix) }).item;
  }
}

function build(node: EntryNode, passed: (readonly Check[])[], prefix: string): MenuItem | undefined {
  const { entry, destination } = node;
  const entries = node.children.flatMap((child) => build(child as EntryNode, passed, prefix) ?? []);
  const mayEnter = destination && passed.some((checks) => areSame(checks, destination.checks));
  const href = mayEnter ? prefix + destination.url : entry.href;
  if (href === undefined && entries.length === 0) return undefined;
  return Object.freeze(toItem(entry, entry.caption as string, href, Object.freeze(entries)));
}

function isFixed({ entry, destination, children, isComplete }: EntryNode): boolean {
  if (!isComplete || entry.when || entry.badge || typeof entry.caption !== "string") return false;
  return !destination?.checks.some(({ rule }) => rule.readsUrl) && (children as EntryNode[]).every(isFixed);
}

function checksBelow({ destination, children }: EntryNode): (readonly Check[])[] {
  return [...(destination ? [destination.checks] : []), ...(children as EntryNode[]).flatMap(checksBelow)];
}

function areSame(these: readonly Check[], those: readonly Check[]): boolean {
  return (
    these.length === those.length &&
    these.every(({ rule, target }, i) => rule === those[i]!.rule && target.key === those[i]!.target.key)
  );
}
