import type { MenuItem } from "./menu-types.ts";

/** How many items one entry keeps, and as many again with a trail. */
export const STORED_VARIANTS = 64;

/** Where the trail goes on from an item: to one of its entries, or nowhere because the item is the current one. */
export type Onward = MenuItem | "page" | "section";

/** What is the same in all the items of one entry. */
export interface ItemBase {
  readonly name: string | undefined;
  /** A route's URL without the prefix, or another site's. */
  readonly url: string | undefined;
  readonly external: boolean;
}

interface Variant {
  readonly item: MenuItem;
  readonly prefix: string | undefined;
}

interface Marked {
  readonly item: MenuItem;
  readonly plain: MenuItem;
  readonly onward: Onward;
}

/**
 * Makes the items of one entry. An entry that lives as long as the app keeps its latest items, and users who see
 * the same in every field get the same frozen object. So its menu, and its markup, are found again by identity.
 */
export class ItemMaker {
  readonly #base: ItemBase;
  readonly #variants: Variant[] | undefined;
  readonly #marked: Marked[] | undefined;

  constructor(base: ItemBase, isLasting: boolean) {
    this.#base = base;
    this.#variants = isLasting ? [] : undefined;
    this.#marked = isLasting ? [] : undefined;
  }

  /** `prefix` is what stands before the URL. Without one, the item has no link. */
  make(
    caption: string,
    prefix: string | undefined,
    badge: string | undefined,
    entries: readonly MenuItem[],
  ): MenuItem {
    const variants = this.#variants;
    for (let i = (variants?.length ?? 0) - 1; i >= 0; i--) {
      const { item, prefix: stored } = variants![i]!;
      if (
        item.caption === caption &&
        item.badge === badge &&
        stored === prefix &&
        areSame(item.entries, entries)
      )
        return item;
    }
    const { name, url, external } = this.#base;
    const href = prefix === undefined ? undefined : prefix + url;
    const item = { name, caption, href, external, badge, current: undefined, active: false, entries };
    return keep(variants, { item, prefix });
  }

  /** The item as it is on the trail. If that goes on below, `replaced` is the entry that `onward` stands for. */
  mark(plain: MenuItem, onward: Onward, replaced: MenuItem | undefined): MenuItem {
    const known = this.#marked?.find((each) => each.plain === plain && each.onward === onward);
    if (known) return known.item;
    const item =
      typeof onward === "string"
        ? { ...plain, active: true, current: onward }
        : {
            ...plain,
            active: true,
            entries: plain.entries.map((each) => (each === replaced ? onward : each)),
          };
    return keep(this.#marked, { item, plain, onward });
  }
}

function keep<Stored extends { item: MenuItem }>(store: Stored[] | undefined, stored: Stored): MenuItem {
  if (!store) return stored.item;
  if (store.push(stored) > STORED_VARIANTS) store.shift();
  Object.freeze(stored.item.entries);
  return Object.freeze(stored.item);
}

function areSame(these: readonly MenuItem[], those: readonly MenuItem[]): boolean {
  if (these === those) return true;
  if (these.length !== those.length) return false;
  for (let i = 0; i < these.length; i++) if (these[i] !== those[i]) return false;
  return true;
}
