import type { Address } from "../links/create-links.ts";
import type { Branch } from "./expand.ts";
import { type Destination, firstSegmentOf } from "./plan.ts";

/** An entry that could be the current one, with the menus above it. */
export interface Candidate {
  readonly chain: readonly Branch[];
  readonly isPage: boolean;
}

interface Found extends Candidate {
  readonly chain: Branch[];
  readonly address: Address;
}

/** The entries that lead to this page or to one above it: longest path first, then longest query. */
export function nearestEntries(branches: readonly Branch[], page: Address): Candidate[] {
  return (findNear(branches, page, firstSegmentOf(page.path)) ?? []).sort(
    ({ address: a }, { address: b }) => b.path.length - a.path.length || b.search.length - a.search.length,
  );
}

/** Most menus hold no such entry, and then nothing is allocated. */
function findNear(branches: readonly Branch[], page: Address, segment: string): Found[] | undefined {
  let found: Found[] | undefined;
  for (const branch of branches) {
    if (branch.firstSegments?.has(segment) === false) continue;
    // Children first, so that an entry wins over a heading with the same link.
    const below = branch.children.length === 0 ? undefined : findNear(branch.children, page, segment);
    if (below) {
      for (const { chain } of below) chain.unshift(branch);
      (found ??= []).push(...below);
    }
    const address = branch.destination;
    if (address && isAtOrAbove(address, page)) {
      (found ??= []).push({ chain: [branch], isPage: address.path === page.path, address });
    }
  }
  return found;
}

function isAtOrAbove(link: Destination, page: Address): boolean {
  const { path } = link;
  if (path.length >= page.path.length) return path === page.path && link.isHeldBy(page.search);
  // The root is above everything, which says nothing about where the user is.
  const endsSegment = path.length > 1 && (page.path[path.length] === "/" || path.endsWith("/"));
  return endsSegment && page.path.startsWith(path) && link.isHeldBy(page.search);
}
