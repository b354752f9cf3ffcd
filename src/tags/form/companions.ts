// The hidden fields that go with a control, so that a form which is sent untouched gives the stored values back.
import { startTag } from "../../base/markup.ts";
import { isBlank } from "../../forms/entries.ts";
import { type MarkKind, markName } from "../../forms/marks.ts";
import { toName } from "../../forms/names.ts";
import type { Field } from "./field.ts";
import { type FormScope, isFirst } from "./scope.ts";

/** Text that is sent under the field's name before the control's own, which wins where only one value counts. */
export function partners(field: Field, texts: readonly string[]): string {
  return texts.map((value) => startTag("input", { type: "hidden", name: field.name, value })).join("");
}

/**
 * Sends what a disabled control shows, since a browser leaves it out. It has the field's own name, so whatever
 * keeps a client from setting that field covers this too.
 */
export function twins(field: Field, texts: readonly string[], control: "text" | "option" | "radio"): string {
  if (texts.length === 0 || !field.scope.state) return "";
  return (
    mark("locked", field.name, control === "radio" ? JSON.stringify(texts) : control) + partners(field, texts)
  );
}

/** The notes that tell an untouched control from a filled one. `sends` is all that it sends as it is rendered. */
export function notes(field: Field, sends: readonly string[]): string {
  const { scope, path, shape } = field;
  const { state } = scope;
  if (!state) return "";
  const outer = path.slice(1).map((_, i) => path.slice(0, i + 1));
  const isPlainlyNull =
    state.blankAt(path) === "null" && sends.join() === "" && sends.length > 0 && shape.kind !== "choice";
  const blanks = (isPlainlyNull ? outer : [...outer, path]).map((each) => blankNote(scope, each));
  const isPreset = !state.wasSent(path) && !sends.every(isBlank) && isUnfilled(field);
  const preset = state.markAt("preset", path) ?? (isPreset ? JSON.stringify(sends) : undefined);
  return blanks.join("") + (preset === undefined ? "" : mark("preset", field.name, preset));
}

/** Whether the field is, or is part of, a spare row or an optional object that has no stored value. */
export function isUnfilled({ scope: { state }, path }: Field): boolean {
  return path.some((_, i) => {
    const blank = state?.blankAt(path.slice(0, i + 1));
    return blank === "spare" || (blank === "null" && i < path.length - 1);
  });
}

/** Written once for each place, by the first tag inside it. */
export function blankNote(scope: FormScope, path: readonly string[]): string {
  const blank = scope.state?.blankAt(path);
  const name = toName(path);
  return blank && isFirst(scope, markName("blank", name)) ? mark("blank", name, blank) : "";
}

export function mark(kind: MarkKind, field: string, value: string): string {
  return startTag("input", { type: "hidden", name: markName(kind, field), value });
}
