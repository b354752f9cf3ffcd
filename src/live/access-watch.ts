import { all } from "../base/maybe-async.ts";
import { type AnyFragment, targetOf } from "../render/fragment.ts";
import { admits } from "../render/load.ts";
import type { RenderScope } from "../render/scope.ts";
import { emptiesWhenRefused } from "../render/updates.ts";

/** So that a stream which replaces ever new rows does not grow without end. */
const MOST_WATCHED = 200;

interface Watched {
  readonly fragment: AnyFragment;
  /** Undefined until the guard has first been asked. */
  wasAllowed: boolean | undefined;
}

/** Notices when a stream's viewer loses or gains access to a fragment, also when no change concerns that fragment. */
export class AccessWatch {
  readonly #byTarget = new Map<string, Watched>();

  watch(fragment: AnyFragment): void {
    const target = targetOf(fragment);
    if (fragment.swap === "remove") this.#byTarget.delete(target);
    if (!emptiesWhenRefused(fragment) || !(this.#byTarget.has(target) || this.#byTarget.size < MOST_WATCHED))
      return;
    this.#byTarget.set(target, { fragment, wasAllowed: this.#byTarget.get(target)?.wasAllowed });
  }

  /** Those whose guards have changed their minds. At first these are the refused ones, which the page may still show. */
  async changed(scope: RenderScope): Promise<AnyFragment[]> {
    const watched = [...this.#byTarget.values()];
    const verdicts = await all(watched.map(({ fragment }) => admits(scope, fragment)));
    const changed = watched.filter(({ wasAllowed = true }, i) => wasAllowed !== verdicts[i]);
    for (const [i, each] of watched.entries()) each.wasAllowed = verdicts[i];
    // A fixed model, such as a row's, is as old as when it was sent. What a loader gives has to overwrite it.
    return changed
      .map(({ fragment }) => fragment)
      .sort((a, b) => Number(hasLoader(a)) - Number(hasLoader(b)));
  }
}

function hasLoader({ model }: AnyFragment): boolean {
  return typeof model === "function";
}
