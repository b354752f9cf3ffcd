import { Entries, isBlank, NOTHING } from "../entries.ts";
import { type Group, isCheckbox, isIndex, recordOf, type Shape, UNKNOWN } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import { chooseOption } from "./options.ts";
import type { Place } from "./place.ts";
import { areRowsUnclear, itemsOf } from "./rows.ts";

/** Turns a form's fields into the input of a schema. Only what the schema names is looked at. */
export function bindFields(shape: Shape, sent: Entries, outer: Place): unknown {
  const place = outer.holding(shape);
  if (staysNull(shape, sent)) return null;
  // The user cannot correct a disabled field, so one that the schema refuses is left out where it may be.
  if (sent.marks.has("locked") && shape.isOptional && !shape.initial && place.wasRefused()) return undefined;
  switch (shape.kind) {
    case "union":
      return bindFields(chooseOption(shape, sent, place), sent, place);
    case "list":
      return bindList(shape.item(), sent, place);
    case "group":
    case "tuple":
      if ((shape.isOptional || shape.isNullable) && !isFilledIn(sent, place))
        return shape.isOptional ? undefined : null;
      return shape.kind === "group" ? bindGroup(shape, sent, place) : bindTuple(shape, sent, place);
    case "unknown":
      if (shape.after && place.wasRefused("type")) return bindFields(shape.after(), sent, place);
      return bindUnknown(shape, sent, place);
    default:
      return bindValue(shape, sent, place);
  }
}

/** The object that a group's fields give. `bind` gives each one's value, or undefined. */
export function objectOf(
  { fields, rest }: Group,
  sent: Entries,
  bind: (field: Shape, key: string) => unknown,
): object {
  const further = rest ? [...sent.children].filter(([key, child]) => !fields.has(key) && !child.isEmpty) : [];
  const keys = [...fields.keys(), ...further.map(([key]) => key)].filter((key) => key !== "__proto__");
  const entries = keys.flatMap((key) => {
    const field = (fields.get(key) ?? rest!)();
    const value = bind(field, key);
    // With the key in place, Valibot gives the field's own message, and not the object's.
    const isLeftOut = value === undefined && ((field.isOptional && !field.needsKey) || field.makesText);
    return isLeftOut ? [] : [[key, value] as const];
  });
  return Object.fromEntries(entries);
}

function bindGroup(shape: Group, sent: Entries, place: Place): unknown {
  // Text where fields belong is left for the schema to refuse.
  const text = sent.values.findLast((value) => !isBlank(value));
  if (text !== undefined && sent.children.size === 0 && !place.isRoot) return text;
  return objectOf(shape, sent, (field, key) => bindFields(field, partOf(sent, key), place.at(key)));
}

function bindTuple({ fields, rest }: Group, sent: Entries, place: Place): unknown[] {
  const repeated = sent.values.slice(fields.size).map((value) => [undefined, Entries.of(value)] as const);
  const further = [...repeated, ...sent.rows.filter(([index]) => !fields.has(index))];
  const rows = [
    ...fields.keys().map((key) => [key, partOf(sent, key)] as const),
    ...further.filter(([, row]) => !row.isBlank),
  ];
  return place.list(rows, (row, at, i) => bindFields((fields.get(`${i}`) ?? rest)?.() ?? UNKNOWN, row, at));
}

function bindList(item: Shape, sent: Entries, place: Place): unknown[] {
  if (areRowsUnclear(item, sent)) place.refuse(new Fault("unclearRows"));
  const rows = itemsOf(sent).filter(([index, row]) => isFilledIn(row, place.at(index)));
  return place.list(rows, (row, at) => bindFields(item, row, at));
}

/** Passes on all that was sent, as text in lists and objects. */
function bindUnknown(shape: Shape, sent: Entries, place: Place): unknown {
  if (sent.children.size === 0 && sent.values.length < 2 && !place.isRoot)
    return bindValue(shape, sent, place);
  if (!place.isRoot && sent.rows.length === sent.children.size) return bindList(UNKNOWN, sent, place);
  return bindGroup(
    recordOf(() => UNKNOWN),
    sent,
    place,
  );
}

function bindValue(shape: Shape, sent: Entries, place: Place): unknown {
  // The last wins, so a hidden field can stand before a control of the same name.
  const value = sent.values.at(-1) ?? sent.flatValues.at(-1);
  if (value === undefined && !sent.isBlank) {
    place.refuse(new Fault("oneValue"));
    return undefined;
  }
  if (!isBlank(value)) return typeof value === "string" ? place.read(shape, value) : value;
  if (shape.kind === "text" && value !== undefined && isKept(sent, place)) return value;
  return blankValue(shape, value);
}

/** `sent` is undefined where the browser sent nothing, as for an unticked checkbox. */
function blankValue(shape: Shape, sent: unknown): unknown {
  if (sent === undefined && isCheckbox(shape)) return shape.isNullable ? null : false;
  if (shape.kind === "choice" && sent === "" && shape.values.includes("")) return "";
  if (shape.isNullable && (sent !== undefined || !shape.isOptional)) return null;
  if (shape.isOptional) return undefined;
  return shape.kind === "text" || shape.kind === "unknown" ? sent : undefined;
}

function isFilledIn(sent: Entries, place: Place): boolean {
  return !sent.isBlank || isKept(sent, place);
}

/** What was stored blank counts as filled in, for as long as the schema takes it. */
function isKept(sent: Entries, place: Place): boolean {
  return sent.marks.get("blank") === "kept" && !sent.isEmpty && !place.wasRefused();
}

/** An empty list sends nothing, and would be set to [] in any case. */
function staysNull(shape: Shape, sent: Entries): boolean {
  if (!shape.isNullable || sent.marks.get("blank") !== "null") return false;
  return sent.isBlank && (!sent.isEmpty || shape.kind === "list");
}

/** The values of a repeated name fill the numbered places in turn. */
function partOf(sent: Entries, key: string): Entries {
  return (
    sent.children.get(key) ??
    (isIndex(key) && key in sent.values ? Entries.of(sent.values[Number(key)]) : NOTHING)
  );
}
