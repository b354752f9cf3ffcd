import { inspect } from "node:util";
import { closest, distance } from "fastest-levenshtein";

/** A value as an error message shows it: quoted if it is text, on one line, and short. */
export function quote(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(shortened(value));
  return shortened(inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 5 }));
}

/** The sentence that follows "No … is named x.": the nearest name if one is near, else the choices. */
export function suggest(wrong: string, names: Iterable<string>): string {
  const choices = [...names];
  if (choices.length === 0) return "There are none.";
  const typed = wrong.slice(0, 200);
  const nearest = closest(typed, choices);
  if (distance(typed, nearest) <= Math.max(2, nearest.length / 2)) return `Did you mean ${quote(nearest)}?`;
  const more = choices.length > 12 ? ` and ${choices.length - 12} more` : "";
  return `Choose from ${choices.slice(0, 12).map(quote).join(", ")}${more}.`;
}

/** Whether a name is so close to one of these that it was surely meant: stricter than a suggestion. */
export function isTypo(wrong: string, names: Iterable<string>): boolean {
  return [...names].some((name) => distance(wrong, name) <= (name.length < 5 ? 1 : 2));
}

function shortened(text: string): string {
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}
