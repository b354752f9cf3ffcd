import assert from "node:assert";
import type { HTMLElement } from "node-html-parser";
import { quote, suggest } from "../base/error-wording.ts";
import { rootOf } from "./markup.ts";

const CONTROL = "input, select, textarea, button";

type FieldValue = string | number | Blob;

/** A form's values by name. A list repeats the name, and `undefined` leaves it out. */
export type Fields = Readonly<Record<string, FieldValue | readonly FieldValue[] | undefined>>;

export type Pairs = [name: string, value: string | Blob][];

export function toPairs(fields: Fields): Pairs {
  return Object.entries(fields).flatMap(([name, values = []]) =>
    [values].flat().map((value): Pairs[number] => [name, value instanceof Blob ? value : `${value}`]),
  );
}

/** Multipart if there is a file or the form asks for it, and otherwise URL-encoded. */
export function toBody(pairs: Pairs, isMultipart: boolean): FormData | URLSearchParams {
  if (!isMultipart && pairs.every(([, value]) => typeof value === "string"))
    return new URLSearchParams(pairs as string[][]);
  const body = new FormData();
  for (const [name, value] of pairs) body.append(name, value);
  return body;
}

/** What a browser would send for a form, or for one control, after the user has entered `changes`. */
export function fieldsOf(scope: HTMLElement, changes: Fields, button?: HTMLElement): Pairs {
  const controls = controlsOf(scope).filter((each) => each.hasAttribute("name") && !isDisabled(each));
  const names = new Set(controls.map((control) => control.getAttribute("name")!));
  for (const name of Object.keys(changes)) {
    if (!names.has(name)) assert.fail(`The form has no field named ${quote(name)}. ${suggest(name, names)}`);
  }
  const isUnticked = (name: string): boolean =>
    [changes[name] ?? []].flat().length === 0 &&
    controls.some(
      (each) => each.getAttribute("name") === name && each.matches("[type=checkbox], select[multiple]"),
    );
  const kept = controls.flatMap((control): Pairs => {
    const name = control.getAttribute("name")!;
    const stays = !Object.hasOwn(changes, name) || (isUnticked(name) && saysUnticked(control));
    return stays ? valuesOf(control, button).map((value) => [name, value]) : [];
  });
  return [...kept, ...toPairs(changes)];
}

/** The hidden field that speaks for checkboxes of which none is ticked. */
function saysUnticked(control: HTMLElement): boolean {
  return (
    control.getAttribute("type") === "hidden" && ["", "false"].includes(control.getAttribute("value") ?? "")
  );
}

function isEnabled(option: HTMLElement): boolean {
  return !option.hasAttribute("disabled");
}

/** The form that sends a control: the one that its attribute `form` names, or else the one around it. */
export function formOf(element: HTMLElement): HTMLElement | undefined {
  const id = element.matches(CONTROL) ? element.getAttribute("form") : undefined;
  const form = id === undefined ? element.closest("form") : rootOf(element).getElementById(id);
  return form?.localName === "form" ? form : undefined;
}

/** A form's controls in the order of the page, wherever they stand. For any other element, those in it. */
export function controlsOf(scope: HTMLElement): HTMLElement[] {
  if (scope.localName !== "form")
    return [scope, ...scope.querySelectorAll(CONTROL)].filter((each) => each.matches(CONTROL));
  return rootOf(scope)
    .querySelectorAll("*")
    .filter((each) => each.matches(CONTROL) && formOf(each) === scope);
}

function isDisabled(control: HTMLElement): boolean {
  return control.hasAttribute("disabled") || control.closest("fieldset[disabled]") !== null;
}

function valuesOf(control: HTMLElement, button: HTMLElement | undefined): string[] {
  const type = control.getAttribute("type")?.toLowerCase() ?? "";
  const value = control.getAttribute("value");
  if (control.localName === "textarea") return [control.text.replace(/^\r?\n/, "")];
  if (control.localName === "select") {
    const options = control.querySelectorAll("option");
    const selected = options.filter((option) => option.hasAttribute("selected"));
    const chosen = control.hasAttribute("multiple")
      ? selected
      : [selected.at(-1) ?? options.find(isEnabled) ?? []].flat();
    return chosen.filter(isEnabled).map((option) => option.getAttribute("value") ?? option.text.trim());
  }
  if (control.localName === "button" || /^(submit|button|reset|image|file)$/.test(type))
    return control === button ? [value ?? ""] : [];
  if (type === "checkbox" || type === "radio") return control.hasAttribute("checked") ? [value ?? "on"] : [];
  return [value ?? ""];
}
