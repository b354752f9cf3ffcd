import { escapeHtml } from "../../base/markup.ts";
import { Sent } from "../../forms/sent.ts";
import { checkbox, radio } from "./choices.ts";
import { notes, twins } from "./companions.ts";
import { Control, type Given } from "./control.ts";
import { Field } from "./field.ts";
import { hidden } from "./hidden.ts";
import { lostFileNotice } from "./lost-files.ts";
import type { FormScope } from "./scope.ts";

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
  if (type === "radio") return radio(scope, { ...rest, value });
  const control = new Control(scope, rest);
  const { field } = control;
  const lost = type === "file" && control.isFirst ? lostFileNotice(field) : undefined;
  const isSecret = type === "password" || type === "file";
  const shown = isSecret
    ? ""
    : field.show(control.value ?? (scope.state instanceof Sent ? undefined : value), type);
  const multiple = type === "file" && field.shape.kind === "list";
  const marks =
    field.localeMark(type) + field.momentMark(type) + notes(field, [shown || untouchedText(type, rest)]);
  const isLocked = !isSecret && (control.isLocked || (control.isDisabled && shown !== ""));
  const element = control.open("input", { type, value: shown || undefined, multiple }, lost?.id);
  return (
    twins(field, isLocked ? [shown] : [], "text") + control.labelled(element + (lost?.html ?? "") + marks)
  );
}

export function textarea(scope: FormScope, given: Given): string {
  const control = new Control(scope, given);
  const { field } = control;
  const text = field.show(control.value, "text");
  // The parser drops one line break after the tag, so this one keeps the text's own.
  const element = `${control.open("textarea", {})}\n${escapeHtml(text)}</textarea>`;
  return (
    twins(field, control.isLocked ? [text] : [], "text") + control.labelled(element + notes(field, [text]))
  );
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

/** A colour picker and a slider cannot be empty, and send a value of the browser's choice. */
function untouchedText(type: string, attributes: object): string {
  if (type !== "range") return type === "color" ? "#000000" : "";
  const { min = 0, max = 100, step = 1 } = attributes as Record<string, unknown>;
  const half = (Number(max) - Number(min)) / 2;
  const above = step === "any" ? half : Math.round(half / Number(step)) * Number(step);
  return `${Number((Number(min) + above).toPrecision(15))}`;
}
