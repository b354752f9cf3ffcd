import { isPlainKey, toName } from "./names.ts";
import { isIndex } from "./shapes/shape.ts";

/**
 * The tags send notes about a field in hidden fields named `waymark-KIND:NAME`. A note holds no value for the
 * schema, and cannot bring in a field that was not sent, so middleware that removes a field need not know of them.
 *
 * - locale: the locale that the field's number is spelled in.
 * - moment: the stored moments whose local time came twice that night, as ISO text with spaces between.
 * - blank: what it means if nothing is entered here or below. See `Blank`.
 * - preset: what the control sends while nobody has touched it, as a JSON list. It does not count as entered.
 * - locked: the user could not change the value, which a hidden field sends in place of the disabled control.
 *   It holds "text" or "option". For a radio button it holds the value as a JSON list, and any other that is sent wins.
 * - row: the form has a row with this index, which a body parser may lose. It holds nothing.
 * - redraw: the button that asks for the form again. See `Redraw`.
 */
export type MarkKind = (typeof KINDS)[number];

/** The stored value is null; or is blank, and to be kept so; or there is none, as in a spare row. */
export type Blank = (typeof BLANKS)[number];

const KINDS = ["locale", "moment", "blank", "preset", "locked", "row", "redraw"] as const;
const BLANKS = ["null", "kept", "spare"] as const;

/** Each locale in which a date is read takes tens of milliseconds to prepare. A form notes its reader's, and "en". */
export const MOST_LOCALES = 4;

/** koa-body closes the gaps between indexes up to this one. A list with a higher one keeps them all. */
export const LAST_LOSABLE_INDEX = 20;

export function markName(kind: MarkKind, field: string): string {
  return `waymark-${kind}:${field}`;
}

/** Undefined for the name of an ordinary field. */
export function readMarkName(name: string): { kind: MarkKind; field: string } | undefined {
  const kind = name.startsWith("waymark-") && KINDS.find((each) => name.startsWith(markName(each, "")));
  return kind ? { kind, field: name.slice(markName(kind, "").length) } : undefined;
}

/**
 * A path as a note names it: `items]2]kind`. That is read like `items[2].kind`, but has no opening bracket or dot
 * at which a body parser would take it apart.
 */
export function toUnsplitName(path: readonly string[]): string {
  return path.every(isPlainKey) ? path.join("]") : toName(path);
}

/** A button's value, after the indexes in its name: "2 remove". The browser script finds buttons by the usual name. */
export function withIndexes(path: readonly string[], action: string): string {
  return [...path.filter(isIndex), action].join(" ");
}

export function splitIndexes(value: string): { indexes: string[]; action: string } {
  const words = value.split(" ");
  const actionAt = words.findIndex((word) => !isIndex(word));
  if (actionAt === -1) return { indexes: [], action: value };
  return { indexes: words.slice(0, actionAt), action: words.slice(actionAt).join(" ") };
}

export function toBlank(note: string | undefined): Blank | undefined {
  return BLANKS.find((blank) => blank === note);
}
