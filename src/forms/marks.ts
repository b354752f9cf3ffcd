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
 * - redraw: the button that asks for the form again. See `Redraw`.
 */
export type MarkKind = (typeof KINDS)[number];

/** The stored value is null; or is blank, and to be kept so; or there is none, as in a spare row. */
export type Blank = "null" | "kept" | "spare";

const KINDS = ["locale", "moment", "blank", "preset", "locked", "redraw"] as const;

export function markName(kind: MarkKind, field: string): string {
  return `waymark-${kind}:${field}`;
}

/** Undefined for the name of an ordinary field. */
export function readMarkName(name: string): { kind: MarkKind; field: string } | undefined {
  const kind = name.startsWith("waymark-") && KINDS.find((each) => name.startsWith(markName(each, "")));
  return kind ? { kind, field: name.slice(markName(kind, "").length) } : undefined;
}
