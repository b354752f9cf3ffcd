import type { Entries } from "../entries.ts";
import { childOf, isSingleValue } from "../shapes/look-up.ts";
import { type Group, mayBeMissing, type Shape } from "../shapes/shape.ts";
import { canRead } from "./options.ts";
import type { Place } from "./place.ts";

/** The options that have a type for all of this JSON and lack nothing. Of those, the ones that drop the fewest keys. */
export function fittingOptions(options: readonly Shape[], sent: Entries, place: Place): Shape[] {
  const counts = options.map((option) => droppedBy(option, sent, place));
  const fewest = Math.min(...counts);
  return options.filter((_, i) => counts[i] === fewest && fewest < Infinity);
}

/** How many keys a shape has no place for, or Infinity if it cannot take the JSON at all. */
function droppedBy(shape: Shape, sent: Entries, place: Place): number {
  const [value] = sent.values;
  if (shape.kind === "unknown" || shape.isForgiving || (value === null && shape.isNullable)) return 0;
  if (shape.kind === "union")
    return Math.min(...shape.options.map((option) => droppedBy(option, sent, place)));
  if (isSingleValue(shape)) {
    const isText = shape.kind === "text" && typeof value === "string";
    return sent.json === "value" && value !== null && (isText || canRead(shape, value, place)) ? 0 : Infinity;
  }
  if (sent.json !== (shape.kind === "group" ? "object" : "array")) return Infinity;
  if ("fields" in shape && lacksField(shape, sent)) return Infinity;
  // Single values come first, so that a wrong tag ends the search before it goes deeper.
  const children = [...sent.children].sort(([, a], [, b]) => a.children.size - b.children.size);
  let dropped = 0;
  for (const [key, child] of children) {
    const field = childOf(shape, key);
    dropped += field ? droppedBy(field, child, place.at(key)) : 1;
    if (dropped === Infinity) break;
  }
  return dropped;
}

function lacksField({ fields }: Group, sent: Entries): boolean {
  return fields.entries().some(([key, field]) => !sent.children.has(key) && !mayBeMissing(field()));
}
