import type { MenuItem } from "../../menus/menu-types.ts";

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

/** The first `depth` levels. A menu that has no link left goes too, and one that loses the current entry stands for it. */
export function limitDepth(items: readonly MenuItem[], depth: number): MenuItem[] {
  if (depth < 1) return [];
  return items
    .map((item): MenuItem => {
      const entries = limitDepth(item.entries, depth - 1);
      const endsTrail = item.active && !entries.some((child) => child.active);
      return { ...item, entries, current: item.current ?? (endsTrail ? "section" : undefined) };
    })
    .filter((item) => item.href !== undefined || item.entries.length > 0);
}
