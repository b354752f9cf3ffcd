import type { MenuItem } from "./menu-types.ts";

/** The top level as it is laid out: each menu alone, and links that follow each other together. */
export function toBlocks(items: readonly MenuItem[]): MenuItem[][] {
  const blocks: MenuItem[][] = [];
  for (const item of items) {
    const last = blocks.at(-1);
    if (last && item.name === undefined && last[0]!.name === undefined) last.push(item);
    else blocks.push([item]);
  }
  return blocks;
}

/** The first `depth` levels. A menu that has no link left goes too. */
export function limitDepth(items: readonly MenuItem[], depth: number): MenuItem[] {
  if (depth < 1) return [];
  return items
    .map((item) => ({ ...item, entries: limitDepth(item.entries, depth - 1) }))
    .filter((item) => item.href !== undefined || item.entries.length > 0);
}
