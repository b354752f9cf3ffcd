import { escapeHtml, startTag } from "../../base/markup.ts";
import { isBlank } from "../../forms/entries.ts";
import { isCheckbox } from "../../forms/shapes/shape.ts";
import { notes, partners, twins, unticked } from "./companions.ts";
import { Control, type Given, hintFor, isOn, labelFor } from "./control.ts";
import { Field } from "./field.ts";
import { type Options, toOptions } from "./options.ts";
import { redrawButtons } from "./redraw-buttons.ts";
import { type FormScope, takesFocus } from "./scope.ts";

export function checkbox(scope: FormScope, { value = true, ...rest }: Given<{ value?: unknown }>): string {
  const control = new Control(scope, rest, true);
  const { field } = control;
  const checked = field.holds(value, field.shape.kind === "list" ? field.values : field.values.slice(-1));
  const text = field.show(value, "checkbox");
  const before = saysFalse(field) ? ["false"] : [];
  const ticked = checked ? [text] : [];
  const isAlone = isCheckbox(field.shape) || (field.shape.kind === "unknown" && value === true);
  const marks = notes(field, [...before, ...ticked]);
  return (
    (before.length > 0 ? partners(field, before) : unticked(field, isAlone ? "false" : "")) +
    twins(field, control.isDisabled ? ticked : [], "option") +
    control.ticked({ type: "checkbox", value: text, checked }, marks)
  );
}

export function radio(scope: FormScope, { value, ...rest }: Given<{ value?: unknown }>): string {
  const control = new Control(scope, rest, true);
  const { field } = control;
  const checked = field.holds(value, field.values.slice(-1));
  const text = field.show(value, "radio");
  const ticked = checked ? [text] : [];
  return (
    partners(field, control.isFirst ? unanswered(field) : []) +
    twins(field, control.isDisabled ? ticked : [], "radio") +
    control.ticked({ type: "radio", value: text, checked }, notes(field, ticked))
  );
}

/** A fieldset of radio buttons or checkboxes. Spare attributes go to the fieldset, and `required` to each radio button. */
export function group(
  scope: FormScope,
  type: "radio" | "checkbox",
  given: Given<{ options: Options; required?: unknown }>,
): string {
  const { name, label, hint, errors, redraw, options, required, "aria-describedby": more, ...spare } = given;
  const field = new Field(scope, name);
  const { id } = field.register(label, undefined);
  const invalid = field.errors.length > 0 && "true";
  const isRadio = type === "radio";
  const isDisabled = isOn(spare.disabled);
  const chosen = isRadio ? field.values.slice(-1) : field.values;
  const all = toOptions(options, field.name).map((option) => ({
    ...option,
    text: field.show(option.value, type),
    checked: field.holds(option.value, chosen),
  }));
  const enabled = isDisabled ? [] : all.filter(({ disabled }) => !disabled);
  const focused = (isRadio && enabled.find(({ checked }) => checked)) || enabled[0];

  const items = all.map((option, i) => {
    const { text, checked, disabled } = option;
    const own = { type, id: i === 0 ? id : `${id}--option${i + 1}`, name: field.name, value: text };
    const autofocus = option === focused && takesFocus(scope, field.path);
    const state = { checked, disabled, required, "aria-invalid": !isRadio && invalid, autofocus };
    // In its place among the others, so that the list keeps its order.
    const twin = twins(field, checked && disabled && !isDisabled ? [text] : [], isRadio ? "radio" : "option");
    return `<div class="way-option">${startTag("input", own, state)}${labelFor(own.id, `${option.label}`)}${twin}</div>`;
  });
  const describedBy = field.describedBy(hint !== undefined && `${id}--hint`, more);
  // ARIA lets a group of radio buttons be invalid, but not one of them.
  const role = isRadio && { role: "radiogroup", "aria-invalid": invalid };
  const open = startTag("fieldset", { class: "way-field", ...role, "aria-describedby": describedBy }, spare);
  const legend = label === undefined ? "" : `<legend>${escapeHtml(label)}</legend>`;
  const end = (errors === false ? "" : field.errorsMarkup()) + (redraw ? redrawButtons(field) : "");

  // A disabled fieldset would keep hidden fields inside it from being sent.
  const sends = isDisabled
    ? chosen.filter((value) => value !== "").map((value) => field.show(value, type))
    : all.filter(({ checked }) => checked).map(({ text }) => text);
  const outside =
    (isRadio ? partners(field, unanswered(field)) : unticked(field, "")) +
    twins(field, isDisabled ? sends : [], "option");
  const marks = field.localeMark(type) + notes(field, sends);
  return `${outside}${open}${legend}${hintFor(id, hint)}${items.join("")}${end}</fieldset>${marks}`;
}

/**
 * An unticked box sends nothing. For a nullable field that means null, in a list it would move the later ones up,
 * and a stored row of such boxes would be lost.
 */
function saysFalse({ shape, path, name, scope: { state } }: Field): boolean {
  if (!isCheckbox(shape)) return false;
  if (shape.isNullable) return state?.blankAt(path) !== "null";
  return /\[\d+\]$/.test(name) || path.some((_, i) => state?.blankAt(path.slice(0, i + 1)) === "kept");
}

/** Radio buttons without an answer send nothing, which would be read as a checkbox's "no", or as the default. */
function unanswered({ shape, values }: Field): string[] {
  return (isCheckbox(shape) || shape.isNullable) && isBlank(values.at(-1)) ? [""] : [];
}
