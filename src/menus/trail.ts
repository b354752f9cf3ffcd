import type { Branch } from "./expand.ts";
import type { Onward } from "./item.ts";
import type { MenuItem, MenuTree } from "./menu-types.ts";
import type { Candidate } from "./nearest.ts";

/** The branches that could be on the trail, with their items once they are shown. */
export type TrailItems = Map<Branch, MenuItem | undefined>;

export function trailItemsFor(candidates: readonly Candidate[]): TrailItems {
  const items: TrailItems = new Map();
  for (const { chain } of candidates) for (const branch of chain) items.set(branch, undefined);
  return items;
}

/** Marks the way to the first candidate that is shown with its link. */
export function withTrail(
  entries: MenuItem[],
  candidates: readonly Candidate[],
  shown: TrailItems,
): MenuTree {
  const current = candidates.find(
    ({ chain }) => shown.get(chain.at(-1)!)?.href !== undefined && chain.every((branch) => shown.get(branch)),
  );
  if (!current) return { entries, trail: [] };

  const trail: MenuItem[] = [];
  let onward: Onward = current.isPage ? "page" : "section";
  let replaced: MenuItem | undefined;
  for (const branch of current.chain.toReversed()) {
    const plain = shown.get(branch)!;
    onward = branch.items.mark(plain, onward, replaced);
    replaced = plain;
    trail.unshift(onward);
  }
  return { entries: entries.with(entries.indexOf(replaced!), trail[0]!), trail };
}
