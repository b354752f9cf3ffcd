import { type Entries, isBlank } from "../entries.ts";
import { isSingleValue } from "../shapes/look-up.ts";
import { type Group, isCheckbox, type Shape } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import type { Place } from "./place.ts";
import { findChoice } from "./scalars.ts";

type Union = Shape & { readonly kind: "union" };

/** The option of a union that the sent fields are meant for. */
export function chooseOption(union: Union, sent: Entries, place: Place): Shape {
  return inPlaceOf(union, choose(union.options, sent, place));
}

/** An option that is optional or nullable as its union is. */
export function inPlaceOf({ isOptional, isNullable }: Union, option: Shape): Shape {
  return { ...option, isOptional, isNullable };
}

/** Of objects, those with the fewest wrong tags. A tag is a field with one fixed value, or with a choice in each of them. */
export function withFittingTags<Option extends Group>(groups: readonly Option[], sent: Entries): Option[] {
  const isTag = (key: string, shape: Shape): boolean =>
    (shape.kind === "choice" && shape.values.length === 1) ||
    groups.every((group) => group.fields.get(key)?.().kind === "choice");
  const wrongTags = ({ fields }: Group): number =>
    [...fields].filter(([key, field]) => isTag(key, field()) && !isChosen(field(), sent.children.get(key)))
      .length;
  return withFewest(groups, wrongTags);
}

/** Of single values, the first that can be read, and text last. */
function choose(options: readonly Shape[], sent: Entries, place: Place): Shape {
  const groups = options.filter((option): option is Shape & Group => option.kind === "group");
  const hasKeys = sent.json === "object" || (sent.json !== "array" && sent.children.size > sent.rows.length);
  const list = options.find(({ kind }) => kind === "list") ?? options.find(({ kind }) => kind === "tuple");
  if (
    groups.length === options.length ||
    (groups.length > 0 && (hasKeys || (!list && sent.children.size > 0)))
  )
    return chooseGroup(groups, sent, place);
  if (list && sent.values.length !== 1) return list;
  const open = options.filter(({ kind }) => kind !== "choice");
  const unknown = open.find(({ kind }) => kind === "unknown");
  if (unknown && (sent.children.size > 0 || sent.values.length > 1)) return unknown;
  const value = sent.values.at(-1) ?? "";
  const readable = options.find((option) => canRead(option, value, place));
  return (
    (readable && unlessRewritten(readable, options, value, place)) ??
    open.find(({ kind }) => kind === "text") ??
    unknown ??
    open[0]!
  );
}

/** Text that one option would spell anew goes to one that leaves it alone, until the validator refuses it so. */
function unlessRewritten(first: Shape, options: readonly Shape[], value: unknown, place: Place): Shape {
  if (typeof value !== "string" || !isText(first) || place.peek(first, value) === value) return first;
  const asSent = options.find((option) => isText(option) && place.peek(option, value) === value);
  return asSent && !place.wasRefused() ? asSent : first;
}

function isText({ kind }: Shape): boolean {
  return kind === "text" || kind === "day";
}

/**
 * The validator has the last word, so this gives all fields of the objects that fit best, and the sent fields of
 * the others. Of a field that several have, the first one's shape counts.
 */
function chooseGroup(groups: readonly Group[], sent: Entries, place: Place): Shape {
  const tagged = withFittingTags(groups, sent);
  const misfits = ({ fields }: Group): number =>
    [...fields].filter(([key, field]) => !fits(field(), sent.children.get(key), place.at(key))).length;
  const best = withFewest(tagged, misfits);
  const fields = new Map<string, () => Shape>();
  for (const group of [...best, ...tagged]) {
    for (const [key, field] of group.fields)
      if (!fields.has(key) && (best.includes(group) || sent.children.has(key))) fields.set(key, field);
  }
  return { kind: "group", fields, rest: best.find(({ rest }) => rest)?.rest };
}

function fits(shape: Shape, sent: Entries | undefined, place: Place): boolean {
  if (!isSingleValue(shape) || shape.isForgiving) return true;
  const value = sent?.values.at(-1);
  if (isBlank(value)) {
    const mayBeBlank = value === undefined ? isCheckbox(shape) : shape.kind === "text";
    return Boolean(mayBeBlank || shape.isOptional || shape.isNullable);
  }
  const options = shape.kind === "union" ? shape.options : [shape];
  return options.some(
    (option) => canRead(option, value, place) || (option.kind === "text" && typeof value === "string"),
  );
}

function isChosen(shape: Shape, sent: Entries | undefined): boolean {
  if (shape.kind !== "choice" || shape.isForgiving) return true;
  const value = sent?.values.at(-1);
  if (isBlank(value) && (shape.isOptional || shape.isNullable)) return true;
  return findChoice(shape.values, value ?? false) !== undefined;
}

export function canRead(option: Shape, value: unknown, place: Place): boolean {
  if (option.kind === "choice") return findChoice(option.values, value) !== undefined;
  if (typeof value !== "string") return option.kind === (value instanceof Blob ? "file" : typeof value);
  const read = place.peek(option, value);
  return !(read instanceof Fault) && (read !== value || option.kind === "day");
}

function withFewest<Item>(items: readonly Item[], count: (item: Item) => number): Item[] {
  const counts = items.map(count);
  const fewest = Math.min(...counts);
  return items.filter((_, i) => counts[i] === fewest);
}
