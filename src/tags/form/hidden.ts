import { startTag } from "../../base/markup.ts";
import { isContainer } from "../../forms/entries.ts";
import { Sent } from "../../forms/sent.ts";
import { childOf, keysOf } from "../../forms/shapes/look-up.ts";
import { isCheckbox } from "../../forms/shapes/shape.ts";
import { notes, unticked } from "./companions.ts";
import { Field } from "./field.ts";
import type { FormScope } from "./scope.ts";

/**
 * A given value wins over the sent one, and its name need not be in the schema. A list gives one input for each
 * item, and an object one for each field inside it.
 */
export function hidden(
  scope: FormScope,
  { name, value, ...spare }: { name: string; value?: unknown },
): string {
  const field = new Field(scope, name, value !== undefined);
  // The partner of a checkbox must not take its place in the summary.
  if (!isCheckbox(field.shape)) field.register(undefined, undefined, false);
  if (value !== undefined) return inputs(field, [value].flat(), spare);
  const parts = partsOf(field).map((key) =>
    hidden({ ...scope, prefix: [...field.path, key] }, { ...spare, name: "" }),
  );
  if (parts.length > 0) return parts.join("");
  // An unticked box has sent nothing, whereas blank text would mean that there is no answer.
  const isUnticked = isCheckbox(field.shape) && scope.state instanceof Sent && field.values.length === 0;
  return isUnticked ? unticked(field, "false") + notes(field, []) : inputs(field, field.values, spare);
}

function inputs(field: Field, values: readonly unknown[], spare: object): string {
  const texts = (values.length === 0 && field.shape.kind !== "list" ? [""] : values).map((each) =>
    field.show(each, "hidden"),
  );
  const tags = texts.map((value) => startTag("input", { type: "hidden", name: field.name, value }, spare));
  const html = tags.length > 0 ? tags.join("") : unticked(field, "");
  return html + field.localeMark("hidden") + field.momentMark("hidden") + notes(field, texts);
}

/** The keys that get hidden fields of their own. Those that an object lacks count too, since they may have defaults. */
function partsOf({ scope, path, shape, values }: Field): string[] {
  // A value of an unknown type, such as a database's id, is written as its text.
  if (shape.kind === "unknown" && values.some(isContainer)) return [];
  const held = scope.state?.partsAt(path).filter((key) => childOf(shape, key)) ?? [];
  const isThere = held.length > 0 || !(shape.isOptional || shape.isNullable);
  return shape.kind === "group" && isThere ? [...new Set([...keysOf(shape), ...held])] : held;
}
