import { escapeHtml, startTag } from "../../base/markup.ts";
import { isUnfilled, notes, twins, unticked } from "./companions.ts";
import { Control, type Given } from "./control.ts";
import type { Field } from "./field.ts";
import { type Option, type Options, toOptions } from "./options.ts";
import type { FormScope } from "./scope.ts";

export function select(
  scope: FormScope,
  {
    options,
    placeholder,
    multiple: given,
    ...rest
  }: Given<{ options: Options; placeholder?: string; multiple?: unknown }>,
): string {
  const control = new Control(scope, rest);
  const { field } = control;
  const multiple = Boolean(given ?? field.shape.kind === "list");
  const chosen = multiple ? field.values : control.value === undefined ? [] : [control.value];
  const own = toOptions(options, field.name);
  const hasEmpty = !multiple && (placeholder !== undefined || needsEmptyOption(field, own, chosen));
  const all: Option[] = hasEmpty ? [{ value: "", label: placeholder ?? "—" }, ...own] : own;
  const items = all.map(({ value, label, disabled }) => ({
    label,
    attributes: { value: field.show(value, "option"), selected: field.holds(value, chosen), disabled },
  }));

  const selected = items.map(({ attributes }) => attributes).filter((option) => option.selected);
  const locked = control.isDisabled
    ? (control.isLocked && chosen.length === 0 ? [""] : chosen).map((value) => field.show(value, "option"))
    : selected.filter(({ disabled }) => disabled).map(({ value }) => value);
  const first = multiple ? undefined : items.find(({ attributes }) => !attributes.disabled)?.attributes;
  const shown = selected.length > 0 || !first ? selected : [first];
  const sends = shown.filter(({ disabled }) => !disabled && !control.isDisabled).map(({ value }) => value);

  const body = items.map(
    ({ label, attributes }) => `${startTag("option", attributes)}${escapeHtml(`${label}`)}</option>`,
  );
  const marks = field.localeMark("option") + notes(field, [...locked, ...sends]);
  return (
    (multiple ? unticked(field, "") : "") +
    twins(field, locked, "option") +
    control.labelled(`${control.open("select", { multiple })}${body.join("")}</select>${marks}`)
  );
}

/** Without one the browser shows the first option, and sends it in place of what is stored. */
function needsEmptyOption(field: Field, options: readonly Option[], chosen: readonly unknown[]): boolean {
  if (chosen.length > 0) return !options.some(({ value }) => field.holds(value, chosen));
  if (options[0]?.value === "") return false;
  // A spare row that is nothing but a select could not otherwise be told from its first option.
  if (field.path.length === field.scope.row?.length && isUnfilled(field)) return true;
  return Boolean((field.shape.isOptional || field.shape.isNullable) && field.scope.state?.lacks(field.path));
}
