import type { Shape } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import { readScalar, type Spelling } from "./scalars.ts";

/** What text can mean where the schema does not tell its type, in the order that they are tried. */
const GUESSES: readonly Shape[] = (["text", "number", "boolean", "bigint", "date"] as const).map((kind) => ({
  kind,
}));

/**
 * The values that the texts under one key of a query can mean, the likeliest first. Blank text means nothing,
 * except that it is how an empty list or an empty choice is written.
 * Of several texts for a single value, the last counts.
 */
export function readingsOf(shape: Shape, texts: readonly string[], spelling: Spelling): unknown[] {
  const filled = texts.filter((text) => text.trim() !== "");
  if (shape.kind === "union")
    return asSentFirst(
      shape.options.flatMap((option) => readingsOf(option, texts, spelling)),
      texts.at(-1)!,
    );
  if (shape.kind === "choice" && texts.at(-1) === "" && shape.values.includes("")) return [""];
  if (shape.kind === "list") return listsOf(shape.item(), filled, spelling);
  const single = texts.at(-1)!.trim() === "" ? [] : valuesOf(shape, texts.at(-1)!, spelling);
  if (shape.kind !== "unknown" || filled.length === 0) return single;
  const lists = listsOf(shape, filled, spelling);
  return filled.length > 1 ? [...lists, ...single] : [...single, ...lists];
}

/** The items are tried in step: all in their first reading, then all in their second. */
function listsOf(item: Shape, texts: readonly string[], spelling: Spelling): unknown[][] {
  const items = texts.map((text) => valuesOf(item, text, spelling));
  if (items.some((values) => values.length === 0)) return [];
  const length = items.reduce((most, values) => Math.max(most, values.length), 1);
  return Array.from({ length }, (_, i) => items.map((values) => values[i] ?? values.at(-1)));
}

function valuesOf(shape: Shape, text: string, spelling: Spelling): unknown[] {
  const options = shape.kind === "union" ? shape.options : shape.kind === "unknown" ? GUESSES : [shape];
  const values = options.map((option) => readScalar(option, text, spelling));
  return asSentFirst(
    values.filter((value) => !(value instanceof Fault)),
    text,
  );
}

/** Text as it was sent comes before any other spelling of it, such as a time with seconds added. */
function asSentFirst(readings: readonly unknown[], text: string): unknown[] {
  const isSentAmongThem = readings.includes(text);
  const preferred = readings.flatMap((each) =>
    isSentAmongThem && typeof each === "string" ? [text, each] : [each],
  );
  return [...new Set(preferred)];
}
