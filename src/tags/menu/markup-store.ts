import { BoundedCache } from "../../base/bounded-cache.ts";
import type { MenuItem } from "../../menus/menu-types.ts";

/** How many rendered blocks a process keeps. */
export const STORED_BLOCKS = 500;

/**
 * Reuses the markup of menu blocks. Markup is handed out only for items that are equal in every field to
 * those it was rendered from, so it cannot carry one user's entries, captions or badges to another.
 */
export class MarkupStore {
  readonly #blocks = new BoundedCache<number, { items: readonly MenuItem[]; html: string }>(STORED_BLOCKS);
  /** A frozen item cannot change, so it needs no comparing. */
  readonly #frozen = new WeakMap<MenuItem, string>();
  readonly #render: (items: readonly MenuItem[]) => string;

  constructor(render: (items: readonly MenuItem[]) => string) {
    this.#render = render;
  }

  get size(): number {
    return this.#blocks.size;
  }

  markupOf(items: readonly MenuItem[]): string {
    const only = items[0]!;
    if (items.length > 1 || !Object.isFrozen(only)) return this.#byContent(items);
    if (!this.#frozen.has(only)) this.#frozen.set(only, this.#byContent(items));
    return this.#frozen.get(only)!;
  }

  #byContent(items: readonly MenuItem[]): string {
    const key = fingerprint(items, 0);
    const stored = this.#blocks.get(key);
    if (stored && areEqual(stored.items, items)) return stored.html;
    // Joining through a buffer makes one flat string of Marko's many small ones, which is quicker to send.
    const html = Buffer.from(this.#render(items)).toString();
    return this.#blocks.set(key, { items: items.map(copy), html }).html;
  }
}

/** Quick and rough: two blocks that collide only cost a render. */
function fingerprint(items: readonly MenuItem[], seed: number): number {
  let hash = seed;
  for (let i = 0; i < items.length; i++) {
    const { caption, href = "", badge = "", current, active, entries } = items[i]!;
    const ends = endsOf(caption) ^ (endsOf(href) << 5) ^ (endsOf(badge) << 10);
    hash = (Math.imul(hash, 31) + ends + (current === "page" ? 2 : 0) + (active ? 1 : 0)) & 0x3fffffff;
    if (entries.length > 0) hash = fingerprint(entries, hash);
  }
  return hash;
}

function endsOf(text: string): number {
  const { length } = text;
  return length === 0 ? 0 : length * 961 + text.charCodeAt(length >> 1) * 31 + text.charCodeAt(length - 1);
}

function areEqual(these: readonly MenuItem[], those: readonly MenuItem[]): boolean {
  if (these.length !== those.length) return false;
  for (let i = 0; i < these.length; i++) {
    const a = these[i]!;
    const b = those[i]!;
    if (a === b) continue;
    const isSame =
      a.href === b.href &&
      a.caption === b.caption &&
      a.name === b.name &&
      a.badge === b.badge &&
      a.current === b.current &&
      a.active === b.active &&
      a.external === b.external;
    if (!isSame || !areEqual(a.entries, b.entries)) return false;
  }
  return true;
}

/** The app holds the original, and may change it. */
function copy(item: MenuItem): MenuItem {
  return Object.isFrozen(item) ? item : { ...item, entries: item.entries.map(copy) };
}
