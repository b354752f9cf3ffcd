import type { Finding } from "./place.ts";
import { attributeOf, nearestAbove, placeOf, type Tag } from "./reading/templates.ts";

const CONTROL_TAG = /^way-(input|textarea|select|checkbox|checkboxes|radios|hidden)$/;

/**
 * The app's own disabled fieldsets around field tags. The tags cannot keep their values there: a browser leaves out
 * hidden fields too, and copies outside would override the controls once a script has enabled the fieldset.
 */
export function checkFieldsets(tags: readonly Tag[]): Finding[] {
  const controls = tags.filter(({ name }) => CONTROL_TAG.test(name));
  const fieldsets = new Set(controls.flatMap((control) => nearestAbove(control, tags, isDisabledFieldset)));
  const message =
    "A browser sends nothing from inside a disabled <fieldset>, so the form reads these fields as empty, and saving it " +
    'may erase their values. To keep them, put "disabled" on the field tags instead.';
  return [...fieldsets]
    .filter(({ isIgnored }) => !isIgnored)
    .map((fieldset) => ({ code: "disabled-fieldset", message, isWarning: true, ...placeOf(fieldset) }));
}

function isDisabledFieldset(tag: Tag): boolean {
  return tag.name === "fieldset" && attributeOf(tag, "disabled") !== undefined;
}
