import { hash } from "node:crypto";
import { all } from "../base/maybe-async.ts";
import { type AnyFragment, targetOf } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import type { RenderScope } from "../render/scope.ts";
import { emptiesWhenRefused } from "../render/updates.ts";

/** So that a stream which replaces ever new rows does not grow without end. */
const MOST_WATCHED = 200;

interface Watched {
  readonly fragment: AnyFragment;
  /** Whether the page shows it. Until the guard has first been asked, it may. */
  wasAllowed: boolean;
}

/** Notices when a stream's viewer loses or gains access to a fragment, also when no change concerns that fragment. */
export class AccessWatch {
  readonly #byTarget = new Map<string, Watched>();
  #refusals: string;
  #hasAsked = false;

  /** `refusals` are those of the page's render, or of its last connection. */
  constructor(refusals = "") {
    this.#refusals = refusals;
  }

  /** Those that the page has once it has got what `changed` gave. */
  get refusals(): string {
    return this.#refusals;
  }

  watch(fragment: AnyFragment): void {
    const target = targetOf(fragment);
    if (fragment.swap === "remove") this.#byTarget.delete(target);
    if (!emptiesWhenRefused(fragment) || !(this.#byTarget.has(target) || this.#byTarget.size < MOST_WATCHED))
      return;
    this.#byTarget.set(target, { fragment, wasAllowed: this.#byTarget.get(target)?.wasAllowed ?? true });
  }

  /** Those whose slots no longer agree with their guards. */
  async changed(scope: RenderScope): Promise<AnyFragment[]> {
    const watched = [...this.#byTarget.values()];
    const fragments = watched.map(({ fragment }) => fragment);
    const verdicts = await all(fragments.map((fragment) => admits(scope, fragment)));
    const refusals = refusalsOf(fragments, verdicts);
    let changed = watched.filter(({ wasAllowed }, i) => wasAllowed !== verdicts[i]);
    // A digest tells that the page has other slots empty, but not which.
    if (!this.#hasAsked && this.#refusals !== "") changed = refusals === this.#refusals ? [] : watched;
    for (const [i, each] of watched.entries()) each.wasAllowed = verdicts[i]!;
    this.#refusals = refusals;
    this.#hasAsked = true;
    return changed.map(({ fragment }) => fragment);
  }
}

/** A digest of the slots that guards have left empty, or "" for none. It stays short enough for a URL and a header. */
export function refusalsOf(fragments: readonly AnyFragment[], verdicts: readonly boolean[]): string {
  const refused = fragments.filter((_, i) => !verdicts[i]);
  return refused.length === 0 ? "" : hash("sha256", refused.map(targetOf).sort().join(" ")).slice(0, 12);
}
