import { escapeHtml, startTag } from "../../base/markup.ts";
import { Field, type FieldAttributes } from "./field.ts";
import { redrawButtons } from "./redraw-buttons.ts";
import { type FormScope, takesFocus } from "./scope.ts";

/** A tag's input: Waymark's own attributes, and any of the element's. */
export type Given<Own = {}> = FieldAttributes &
  Own & { id?: unknown; autofocus?: unknown; disabled?: unknown; "aria-describedby"?: unknown };

/** One element with its label, hint and errors. */
export class Control {
  readonly field: Field;
  /** Several controls with the name of one list take its items in turn. */
  readonly value: unknown;
  readonly isFirst: boolean;
  readonly isDisabled: boolean;
  readonly #id: string;
  readonly #given: Given;

  constructor(scope: FormScope, given: Given, isOption = false) {
    this.field = new Field(scope, given.name);
    const { id, turn } = this.field.register(given.label, given.id);
    const isList = !isOption && ["list", "unknown"].includes(this.field.shape.kind);
    this.value = this.field.values.at(isList ? turn : -1);
    this.isFirst = turn === 0;
    this.isDisabled = isOn(given.disabled);
    this.#id = id;
    this.#given = given;
  }

  /** Whether it is disabled while it shows a value or a stored null. */
  get isLocked(): boolean {
    const { scope, path } = this.field;
    return this.isDisabled && (this.value !== undefined || scope.state?.blankAt(path) === "null");
  }

  open(element: string, own: Record<string, unknown>, noticeId?: string): string {
    const {
      name: _,
      label: _l,
      errors: _e,
      id: _i,
      redraw: _r,
      hint,
      autofocus,
      "aria-describedby": more,
      ...spare
    } = this.#given;
    const { field } = this;
    const { scope } = field;
    const mayFocus = !this.isDisabled && (own.type !== "radio" || own.checked || this.value === undefined);
    const wiring = {
      "aria-invalid": field.errors.length > 0 && own.type !== "radio" && "true",
      "aria-describedby": field.describedBy(hint !== undefined && `${this.#id}--hint`, noticeId, more),
      // After a failure the focus belongs to the summary.
      autofocus: scope.isBack ? Boolean(mayFocus) && takesFocus(scope, field.path) : autofocus,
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
  ticked(own: Record<string, unknown>, notes: string): string {
    const texts = labelFor(this.#id, this.#given.label) + hintFor(this.#id, this.#given.hint);
    return this.#wrap(
      "way-field way-option",
      this.open("input", own) + texts + this.field.localeMark("option") + notes,
    );
  }

  #wrap(className: string, html: string): string {
    const { label, errors, redraw } = this.#given;
    const messages = errors !== false && this.isFirst ? this.field.errorsMarkup() : "";
    const whole = html + messages + (redraw ? redrawButtons(this.field) : "");
    return label === undefined ? whole : `<div class="${className}">${whole}</div>`;
  }
}

/** Whether an attribute with this value is written. Even `disabled=""` disables. */
export function isOn(value: unknown): boolean {
  return value != null && value !== false;
}

export function labelFor(id: string, label: string | undefined): string {
  return label === undefined ? "" : `${startTag("label", { for: id })}${escapeHtml(label)}</label>`;
}

export function hintFor(id: string, hint: string | undefined): string {
  return hint === undefined
    ? ""
    : `${startTag("span", { id: `${id}--hint`, class: "way-hint" })}${escapeHtml(hint)}</span>`;
}
