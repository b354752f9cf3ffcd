import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";

export const SWAPS = ["update", "replace", "append", "prepend", "before", "after", "remove"] as const;

/** How markup goes into its target: "update" replaces the content, and "replace" the element itself. */
export type Swap = (typeof SWAPS)[number];

export function checkSwap(swap: Swap): Swap {
  if (SWAPS.includes(swap)) return swap;
  throw new WaymarkError("invalid-fragment", `No swap is named ${quote(swap)}. ${suggest(`${swap}`, SWAPS)}`);
}

/** A swap's target is the id of an element. */
export function checkId(id: string): string {
  if (typeof id === "string" && /^[^#\s]\S*$/.test(id)) return id;
  throw new WaymarkError(
    "invalid-fragment",
    `Names and targets are element ids, without spaces or "#", but one is ${quote(id)}.`,
  );
}
