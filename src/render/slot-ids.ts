import { type AnyFragment, targetOf } from "./fragment.ts";

/** A fragment, or undefined for the page. */
type Holder = AnyFragment | undefined;

/**
 * Finds the slots that stand twice in one piece of markup. Ids are kept for each fragment, because a fragment may be
 * rendered before its slot is, and also where it has none.
 */
export class SlotIds {
  /** The ids of the slots in each holder, at any depth. */
  readonly #ids = new Map<Holder, Set<string>>();
  readonly #holders = new Map<Holder, Holder[]>();
  #repeated: Set<string> | undefined;

  /** Notes a slot, and gives the ids that are repeated for the first time. */
  place(fragment: AnyFragment, holder: Holder): string[] {
    const id = targetOf(fragment);
    // The slots inside a repeated one are no mistakes of their own.
    if (this.#ids.get(holder)?.has(id)) return this.#add(id, holder);
    this.#holders.set(fragment, [...(this.#holders.get(fragment) ?? []), holder]);
    return [id, ...(this.#ids.get(fragment) ?? [])].flatMap((each) => this.#add(each, holder));
  }

  #add(id: string, holder: Holder): string[] {
    const ids = this.#ids.get(holder) ?? new Set();
    if (!ids.has(id)) {
      this.#ids.set(holder, ids.add(id));
      return this.#holders.get(holder)?.flatMap((outer) => this.#add(id, outer)) ?? [];
    }
    if (this.#repeated?.has(id)) return [];
    (this.#repeated ??= new Set()).add(id);
    return [id];
  }
}

/** Says what is wrong with a repeated slot, at run time and in `waymark check`. */
export const ONE_SLOT_EACH =
  "Updates find a slot by its id, and so reach only the first. Remove one, or declare a second fragment with another name.";
