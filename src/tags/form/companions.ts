// The hidden fields that go with a control, so that a form which is sent untouched gives the stored values back.
import { startTag } from "../../base/markup.ts";
import { isBlank } from "../../forms/entries.ts";
import type { Field } from "./field.ts";
import { note, noteOnce, passedOn, rowNotes } from "./note.ts";
import { type FormScope, isFirst } from "./scope.ts";

/** Text that is sent under the field's name before the control's own, which wins where only one value counts. */
export function partners(field: Field, texts: readonly string[]): string {
  return texts.map((value) => startTag("input", { type: "hidden", name: field.name, value })).join("");
}

/**
 * In a query, a key that is missing means its default. So where the default has something ticked, a partner says
 * that nothing is: "false" for a checkbox, and "" for a list.
 */
export function unticked(field: Field, text: "false" | ""): string {
  const { scope, path, name, shape } = field;
  if (path.length > 1 || !isFirst(scope, `unticked ${name}`)) return "";
  const initial = scope.isGet ? shape.initial?.() : undefined;
  const isTicked = initial === true || (Array.isArray(initial) && initial.length > 0);
  return isTicked || scope.declaredQuery()?.overridesDefault(name, text) ? partners(field, [text]) : "";
}

/**
 * Sends what a disabled control shows, since a browser leaves it out. It has the field's own name, so whatever
 * keeps a client from setting that field covers this too.
 */
export function twins(field: Field, texts: readonly string[], control: "text" | "option" | "radio"): string {
  if (texts.length === 0 || !field.scope.state) return "";
  return (
    note("locked", field.path, control === "radio" ? JSON.stringify(texts) : control) + partners(field, texts)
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
  const preset =
    passedOn(scope, "preset", path) ?? (isPreset ? note("preset", path, JSON.stringify(sends)) : "");
  return rowNotes(scope, path) + blanks.join("") + preset;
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
  return blank ? noteOnce(scope, "blank", path, blank) : "";
}
