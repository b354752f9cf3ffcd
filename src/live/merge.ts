import type { Swap } from "../clients/swap.ts";
import { type AnyFragment, targetOf } from "../render/fragment.ts";

/** The earlier swaps of the same target that a swap leaves no trace of. */
const OVERWRITES: Readonly<Partial<Record<Swap, readonly Swap[]>>> = {
  update: ["update", "append", "prepend"],
  replace: ["update", "append", "prepend", "replace"],
};

/** Leaves out each fragment that a later one would overwrite, so that its loader never runs. */
export function merge(fragments: readonly AnyFragment[]): AnyFragment[] {
  const overwritten = new Map<string, readonly Swap[]>();
  const isNeeded = (fragment: AnyFragment): boolean => {
    const { swap = "update" } = fragment;
    const target = targetOf(fragment);
    if (overwritten.get(target)?.includes(swap)) return false;
    if (OVERWRITES[swap]) overwritten.set(target, OVERWRITES[swap]);
    return true;
  };
  return fragments.toReversed().filter(isNeeded).toReversed();
}
