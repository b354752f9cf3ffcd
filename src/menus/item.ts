import type { MenuItem } from "./menu-types.ts";
import type { Declared } from "./plan.ts";

/** An item that is still being made, before the app gets it. */
export type Draft = { -readonly [Key in keyof MenuItem]: MenuItem[Key] };

export function toItem(
  entry: Declared,
  caption: string,
  href: string | undefined,
  entries: readonly MenuItem[],
): Draft {
  const external = entry.href !== undefined;
  return {
    name: entry.name,
    caption,
    href,
    external,
    badge: undefined,
    current: undefined,
    active: false,
    entries,
  };
}
