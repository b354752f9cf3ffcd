import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import { escapeHtml, startTag } from "../../base/markup.ts";
import { markName, withIndexes } from "../../forms/marks.ts";
import { toName } from "../../forms/names.ts";
import type { RedrawAction } from "../../forms/redraw.ts";
import { childOf } from "../../forms/shapes/look-up.ts";
import { say } from "../../forms/texts.ts";
import { Field } from "./field.ts";
import { rowNotes } from "./note.ts";
import type { OptionValue } from "./options.ts";
import { type FormScope, isFirst, scopeOf, takesFocus } from "./scope.ts";

export interface ButtonAttributes extends Omit<Marko.HTML.Button, "name" | "value" | "type" | "content"> {
  content: Marko.Body;
}

export interface AddRowAttributes extends ButtonAttributes {
  /** The list, as its `<way-rows>` names it. */
  name: string;
}

export interface RedrawAttributes extends ButtonAttributes {
  /** A field that gets `value` first, such as the step of a wizard. */
  name?: string;
  value?: OptionValue;
}

/** Enter presses a form's first submit button, so this one stands before each button that redraws. */
const FOR_ENTER = '<input type="submit">';

/** The start of `<way-add-row>`. */
export function openAddRow($global: object, { name, ...spare }: AddRowAttributes): string {
  const list = new Field(formScope($global, "way-add-row"), name);
  if (!childOf(list.shape, "0"))
    throw new WaymarkError("invalid-form", `<way-add-row> needs a list, but ${quote(list.name)} is none.`);
  return open(list.scope, list.path, "add", { autofocus: takesFocus(list.scope, list.path), ...spare });
}

/** The start of `<way-remove-row>`. */
export function openRemoveRow($global: object, spare: ButtonAttributes): string {
  const scope = formScope($global, "way-remove-row");
  const { row } = scope;
  if (!row) throw new WaymarkError("invalid-form", "<way-remove-row> must stand inside <way-rows>.");
  return open(scope, row, "remove", spare);
}

/** The start of `<way-redraw>`. */
export function openRedraw($global: object, { name, value, ...spare }: RedrawAttributes): string {
  const scope = formScope($global, "way-redraw");
  if (name !== undefined) {
    const field = new Field(scope, name);
    return open(scope, field.path, `set:${field.show(value, "hidden")}`, spare);
  }
  const redraw = scope.state?.redraw;
  return open(scope, [], "change", {
    autofocus: redraw && !redraw.focus && isFirst(scope, "focus"),
    ...spare,
  });
}

/** For a field with `redraw`: a hidden button that the script presses, and one for a browser without scripts. */
export function redrawButtons({ scope, name, path }: Field): string {
  if (!isFirst(scope, markName("redraw", name))) return "";
  const button = (value: string): string =>
    `${start(path, value)}${escapeHtml(say(scope.render, "redraw"))}</button>`;
  // The script finds its button by the bare value.
  return `<span hidden>${FOR_ENTER}${button("change")}</span><noscript>${button(withIndexes(path, "change"))}</noscript>`;
}

function open(scope: FormScope, path: readonly string[], action: RedrawAction, spare: object): string {
  const button = start(path, withIndexes(path, action), { ...spare, content: undefined });
  return `<span hidden>${FOR_ENTER}${rowNotes(scope, path)}</span>${button}`;
}

function start(path: readonly string[], value: string, spare?: object): string {
  const own = { type: "submit", name: markName("redraw", toName(path)), value, formnovalidate: true };
  return startTag("button", own, spare);
}

function formScope($global: object, tag: string): FormScope {
  const scope = scopeOf($global, tag);
  if (scope.state) return scope;
  throw new WaymarkError("invalid-form", `<${tag}> needs a <way-form> that has the attribute "form".`);
}
