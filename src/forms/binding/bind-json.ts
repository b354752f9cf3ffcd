import { Entries, isBlank, NOTHING } from "../entries.ts";
import { childOf, isSingleValue } from "../shapes/look-up.ts";
import { type Group, isCheckbox, mayBeMissing, type Shape, UNKNOWN } from "../shapes/shape.ts";
import { bindFields, objectOf } from "./bind-fields.ts";
import { fittingOptions } from "./json-fit.ts";
import { chooseOption, inPlaceOf, withFittingTags } from "./options.ts";
import type { Place } from "./place.ts";

const EMPTY_OBJECT = Object.assign(new Entries(), { json: "object" });

/**
 * Turns JSON into the input of a schema. What the schema could accept is left as it is, less unknown keys. Only
 * what it cannot is read as a form's field would be: text for a number, or a required key that is missing.
 */
export function bindJson(shape: Shape, sent: Entries, outer: Place): unknown {
  if (!sent.json) return bindFields(shape, sent, outer);
  const place = outer.holding(shape);
  const [value] = sent.values;
  if (shape.kind === "unknown" && shape.after && place.wasRefused("type"))
    return bindJson(shape.after(), sent, place);
  if (shape.kind === "union") return bindUnion(shape, sent, place);
  if (sent.json === "value" && typeof value === "string") {
    // Read, and not only passed on, since a schema that coerces would make 0 of it.
    if (place.isFromProgram && isBlank(value))
      return ["text", "day"].includes(shape.kind) ? value : place.read(shape, value);
    if (!staysText(shape, value, place)) return bindFields(shape, sent, place);
  }
  if (sent.json === "object" && shape.kind === "group") return bindObject(shape, sent, place);
  if (sent.json === "array" && (shape.kind === "list" || shape.kind === "tuple")) {
    const isSpare = (index: string, row: Entries): boolean =>
      shape.kind === "list" && !place.isFromProgram && row.values[0] === "" && place.at(index).wasRefused();
    const rows = sent.rows.filter(([index, row]) => !isSpare(index, row));
    return place.list(rows, (row, at, i) => bindJson(childOf(shape, `${i}`) ?? UNKNOWN, row, at));
  }
  return isRepeatedName(shape, sent) ? bindFields(shape, sent, place) : unchanged(shape, sent, place);
}

function bindObject(shape: Group, sent: Entries, place: Place): object {
  const object = objectOf(shape, sent, (field, key) => {
    const child = sent.children.get(key);
    return child ? bindJson(field, child, place.at(key)) : missingValue(field, place.at(key));
  });
  // A schema that takes undefined would otherwise give a key that was never sent.
  const isMadeUp = ([key, value]: [string, unknown]): boolean =>
    value === undefined && !sent.children.has(key) && mayBeMissing(childOf(shape, key)!);
  return Object.fromEntries(Object.entries(object).filter((entry) => !isMadeUp(entry)));
}

function missingValue(shape: Shape, place: Place): unknown {
  if (shape.kind === "unknown" && shape.after && place.wasRefused("type"))
    return missingValue(shape.after(), place);
  if (mayBeMissing(shape)) return undefined;
  if (shape.kind === "group" && !shape.isNullable) return bindObject(shape, EMPTY_OBJECT, place);
  return bindFields(shape, NOTHING, place);
}

function bindUnion(union: Shape & { kind: "union" }, sent: Entries, place: Place): unknown {
  const groups = union.options.filter((option): option is Shape & Group => option.kind === "group");
  const tagged =
    sent.json === "object" && groups.length === union.options.length && withFittingTags(groups, sent);
  if (tagged && tagged.length === 1) {
    // A validator may object to the whole union for a field inside it that has a second reading.
    place.doubt("type");
    return bindJson(inPlaceOf(union, tagged[0]!), sent, place);
  }
  const hasFieldNames = sent.children.values().some((child) => !child.json);
  if (!hasFieldNames && !place.wasRefused())
    return unchanged(tagged ? { kind: "union", options: tagged } : union, sent, place);
  if (place.isFromProgram && takesAsText(union, sent.values[0]) && place.isSpared())
    return unchanged(union, sent, place);
  // A lone value has no keys to tell the options apart by.
  const fitting = sent.json === "value" ? [] : fittingOptions(union.options, sent, place);
  const option = chooseOption(fitting.length > 0 ? { ...union, options: fitting } : union, sent, place);
  return bindJson(option, sent, place);
}

function takesAsText({ options }: Shape & { kind: "union" }, value: unknown): boolean {
  const takes = (option: Shape): boolean =>
    option.kind === "choice" ? option.values.includes(value) : ["text", "unknown"].includes(option.kind);
  return typeof value === "string" && options.some(takes);
}

/** Text where the schema takes text is read as a field only after a refusal, as for a form's "" in an optional address. */
function staysText(shape: Shape, text: string, place: Place): boolean {
  if (shape.kind === "choice") return shape.values.includes(text);
  if (shape.kind === "day") return !place.wasRefused();
  return (shape.kind === "text" || shape.kind === "unknown") && !(isBlank(text) && place.wasRefused());
}

/** htmx's JSON extension makes a list of a control and the hidden field that the tags put before it. */
function isRepeatedName(shape: Shape, sent: Entries): boolean {
  const values = sent.flatValues;
  if (sent.json !== "array" || !isSingleValue(shape) || values.length !== 2) return false;
  return sent.marks.has("locked") || (isCheckbox(shape) && (values[0] === "false" || values[0] === ""));
}

/** The JSON itself, without the keys that the schema has no place for. */
function unchanged(shape: Shape, sent: Entries, place: Place): unknown {
  const [value] = sent.values;
  if (!sent.json) return bindFields(shape, sent, place);
  if (sent.json === "value") return typeof value === "string" ? place.read(UNKNOWN, value) : value;
  if (sent.json === "array")
    return place.list(sent.rows, (row, at, i) => unchanged(childOf(shape, `${i}`) ?? UNKNOWN, row, at));
  const entries = [...sent.children].flatMap(([key, child]) => {
    const field = key === "__proto__" ? undefined : childOf(shape, key);
    return field ? [[key, unchanged(field, child, place.at(key))] as const] : [];
  });
  return Object.fromEntries(entries);
}
