import { escapeHtml, startTag } from "../../base/markup.ts";
import { isCheckbox } from "../../forms/binding/bind.ts";
import { readBoolean } from "../../forms/binding/scalars.ts";
import { Sent } from "../../forms/state.ts";
import { Field, type FieldAttributes } from "./field.ts";
import { type Options, toOptions } from "./options.ts";
import type { FormScope } from "./scope.ts";

/** A tag's input: Waymark's own attributes, and any of the element's. */
type Given<Own = {}> = FieldAttributes &
  Own & { id?: unknown; autofocus?: unknown; "aria-describedby"?: unknown };

/** What `<way-bind>` gives to custom markup. */
export interface BoundField {
  /** The whole name, with any prefix. */
  readonly name: string;
  readonly id: string;
  /** What was typed or stored, as text. */
  readonly value: string;
  /** All the values of a list. */
  readonly values: readonly string[];
  readonly errors: readonly string[];
  /** For `aria-invalid`. */
  readonly invalid: "true" | undefined;
  /** For `aria-describedby`: the id of this field's `<way-errors>`, while there are any. */
  readonly describedBy: string | undefined;
}

export function input(
  scope: FormScope,
  { type: given, value, ...rest }: Given<{ type?: unknown; value?: unknown }>,
): string {
  const type = `${given || "text"}`.toLowerCase();
  if (type === "hidden") return hidden(scope, { ...rest, value });
  if (type === "checkbox") return checkbox(scope, { ...rest, value });
  const control = new Control(scope, rest, type === "radio");
  const { field } = control;
  if (type === "radio")
    return control.ticked({ type, value: field.show(value, type), checked: holds(field, value) });
  const isSecret = type === "password" || type === "file";
  const shown = isSecret
    ? ""
    : field.show(control.value ?? (scope.state instanceof Sent ? undefined : value), type);
  const multiple = type === "file" && field.shape.kind === "list";
  return control.labelled(
    control.open("input", { type, value: shown || undefined, multiple }) + field.localeMark(type),
  );
}

/** A given value wins over the sent one, and its name need not be in the schema. A list gives one input for each item. */
export function hidden(
  scope: FormScope,
  { name, value, ...spare }: { name: string; value?: unknown },
): string {
  const field = new Field(scope, name, value !== undefined);
  // The partner of a checkbox must not take its place in the summary.
  if (!isCheckbox(field.shape)) field.register(undefined, undefined, false);
  const values = value === undefined ? field.values : [value].flat();
  const inputs = (values.length === 0 && field.shape.kind !== "list" ? [""] : values).map((each) =>
    startTag("input", { type: "hidden", name: field.name, value: field.show(each, "hidden") }, spare),
  );
  return inputs.join("") + field.localeMark("hidden");
}

export function textarea(scope: FormScope, given: Given): string {
  const control = new Control(scope, given);
  // The parser drops one line break after the tag, so this one keeps the text's own.
  const text = `\n${escapeHtml(control.field.show(control.value, "text"))}`;
  return control.labelled(`${control.open("textarea", {})}${text}</textarea>`);
}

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
  const all = toOptions(options, field.name);
  // Otherwise the browser would show the first option, and send it in place of the value.
  const isLost = chosen.length > 0 && !all.some(({ value }) => holds(field, value, chosen));
  const empty =
    !multiple && (placeholder !== undefined || isLost)
      ? [{ value: "", label: placeholder ?? "—", disabled: false }]
      : [];
  const items = [...empty, ...all].map(({ value, label, disabled }) => {
    const open = startTag("option", {
      value: field.show(value, "option"),
      selected: holds(field, value, chosen),
      disabled,
    });
    return `${open}${escapeHtml(`${label}`)}</option>`;
  });
  return control.labelled(
    `${control.open("select", { multiple })}${items.join("")}</select>${field.localeMark("option")}`,
  );
}

export function checkbox(scope: FormScope, { value = true, ...rest }: Given<{ value?: unknown }>): string {
  const control = new Control(scope, rest, true);
  const { field } = control;
  const checked = holds(field, value, field.shape.kind === "list" ? field.values : field.values.slice(-1));
  // An unticked box sends nothing, which in a list would move the later ones up.
  const keepsPlace = field.name.endsWith("]") && isCheckbox(field.shape);
  const before = keepsPlace ? startTag("input", { type: "hidden", name: field.name, value: "false" }) : "";
  return before + control.ticked({ type: "checkbox", value: field.show(value, "checkbox"), checked });
}

/** A fieldset of radio buttons or checkboxes. Spare attributes go to the fieldset, and `required` to each radio button. */
export function group(
  scope: FormScope,
  type: "radio" | "checkbox",
  {
    name,
    label,
    hint,
    errors,
    options,
    required,
    "aria-describedby": more,
    ...spare
  }: Given<{ options: Options; required?: unknown }>,
): string {
  const field = new Field(scope, name);
  const { id } = field.register(label, undefined);
  const invalid = field.errors.length > 0 && "true";
  const items = toOptions(options, field.name).map(({ value, label: text, disabled }, i) => {
    const own = {
      type,
      id: i === 0 ? id : `${id}--option${i + 1}`,
      name: field.name,
      value: field.show(value, type),
    };
    const state = {
      checked: holds(field, value),
      disabled,
      required,
      "aria-invalid": type === "checkbox" && invalid,
    };
    return `<div class="way-option">${startTag("input", own, state)}${labelFor(own.id, `${text}`)}</div>`;
  });
  const describedBy = field.describedBy(hint !== undefined && `${id}--hint`, more);
  // ARIA lets a group of radio buttons be invalid, but not one of them.
  const role = type === "radio" && { role: "radiogroup", "aria-invalid": invalid };
  const open = startTag("fieldset", { class: "way-field", ...role, "aria-describedby": describedBy }, spare);
  const legend = label === undefined ? "" : `<legend>${escapeHtml(label)}</legend>`;
  const messages = errors === false ? "" : field.errorsMarkup();
  return `${open}${legend}${hintFor(id, hint)}${items.join("")}${field.localeMark(type)}${messages}</fieldset>`;
}

export function bind(
  scope: FormScope,
  { name, label, type = "text" }: { name: string; label?: string; type?: string },
): BoundField {
  const field = new Field(scope, name);
  const values = field.values.map((value) => field.show(value, type));
  return {
    name: field.name,
    id: field.register(label, undefined).id,
    value: values.at(-1) ?? "",
    values,
    errors: field.errors,
    invalid: field.errors.length > 0 ? "true" : undefined,
    describedBy: field.describedBy(false),
  };
}

/** One element with its label, hint and errors. */
class Control {
  readonly field: Field;
  /** Several controls with the name of one list take its items in turn. */
  readonly value: unknown;
  readonly #id: string;
  readonly #given: Given;
  readonly #showsErrors: boolean;

  constructor(scope: FormScope, given: Given, isOption = false) {
    this.field = new Field(scope, given.name);
    const { id, turn } = this.field.register(given.label, given.id);
    const isList = !isOption && ["list", "unknown"].includes(this.field.shape.kind);
    this.value = this.field.values.at(isList ? turn : -1);
    this.#id = id;
    this.#given = given;
    this.#showsErrors = given.errors !== false && turn === 0;
  }

  open(element: string, own: Record<string, unknown>): string {
    const {
      name: _,
      label: _l,
      errors: _e,
      id: _i,
      hint,
      autofocus,
      "aria-describedby": more,
      ...spare
    } = this.#given;
    const { field } = this;
    const wiring = {
      "aria-invalid": field.errors.length > 0 && own.type !== "radio" && "true",
      "aria-describedby": field.describedBy(hint !== undefined && `${this.#id}--hint`, more),
      // After a failure the focus belongs to the summary.
      autofocus: !field.scope.state?.errors.length && autofocus,
    };
    return startTag(element, { id: this.#id, name: field.name, ...own, ...wiring }, spare);
  }

  labelled(control: string): string {
    return this.#wrap(
      "way-field",
      labelFor(this.#id, this.#given.label) + hintFor(this.#id, this.#given.hint) + control,
    );
  }

  /** A checkbox or a radio button stands before its label. */
  ticked(own: Record<string, unknown>): string {
    const texts = labelFor(this.#id, this.#given.label) + hintFor(this.#id, this.#given.hint);
    return this.#wrap(
      "way-field way-option",
      this.open("input", own) + texts + this.field.localeMark("option"),
    );
  }

  #wrap(className: string, html: string): string {
    const whole = html + (this.#showsErrors ? this.field.errorsMarkup() : "");
    return this.#given.label === undefined ? whole : `<div class="${className}">${whole}</div>`;
  }
}

/** Whether an option is among the field's values. */
function holds(field: Field, option: unknown, values = field.values): boolean {
  const text = field.show(option, "option");
  return values.some((value) =>
    typeof option === "boolean" ? readBoolean(`${value}`) === option : field.show(value, "option") === text,
  );
}

function labelFor(id: string, label: string | undefined): string {
  return label === undefined ? "" : `${startTag("label", { for: id })}${escapeHtml(label)}</label>`;
}

function hintFor(id: string, hint: string | undefined): string {
  return hint === undefined
    ? ""
    : `${startTag("span", { id: `${id}--hint`, class: "way-hint" })}${escapeHtml(hint)}</span>`;
}
