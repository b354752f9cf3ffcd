import { types } from "node:util";
import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";

type Sequence = AsyncIterable<unknown> | Iterable<unknown>;

/** The objects that a value lies inside, innermost first. */
interface Parents {
  readonly value: object;
  readonly outer: Parents | undefined;
}

/** Like `toPlain`, but a list that arrives item by item stays so, as an async iterable of plain items. */
export function toPlainOrStream(value: unknown, key: string): unknown {
  return isSequence(value) ? plainItems(value) : toPlain(value, key);
}

export function isStream(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.asyncIterator in value;
}

/**
 * A copy made of objects, arrays, Dates and primitives, or a promise of one. `JSON.stringify` alone would write `{}`
 * for a Map, a Set, an iterator and a promise.
 */
export function toPlain(given: unknown, key: string, parents?: Parents): unknown {
  if (!isComposite(given)) return given;
  const { then, toJSON } = given as { then?: unknown; toJSON?: unknown };
  if (typeof then === "function") return Promise.resolve(given).then((value) => toPlain(value, key, parents));
  const value: unknown = typeof toJSON === "function" ? toJSON.call(given, key) : given;
  if (!isComposite(value)) return value;
  for (let parent = parents; parent; parent = parent.outer)
    if (parent.value === given) throw refused(`The value under ${quote(key)} holds itself`);

  const inside = { value: given, outer: parents };
  if (Array.isArray(value)) return listOf(value, inside);
  if (value instanceof Map)
    return objectOf(
      Array.from(value, ([name, each]) => [keyOf(name, key), each]),
      inside,
    );
  if (isStream(value)) return collect(value).then((items) => listOf(items, inside));
  const entries = Object.entries(value);
  const isCollection = Symbol.iterator in value && (entries.length === 0 || "next" in value);
  return isCollection ? listOf([...(value as Iterable<unknown>)], inside) : objectOf(entries, inside);
}

function listOf(items: readonly unknown[], parents: Parents): unknown {
  const plain = items.map((item, i) => toPlain(item, `${i}`, parents));
  return plain.some((item) => item instanceof Promise) ? Promise.all(plain) : plain;
}

function objectOf(entries: [string, unknown][], parents: Parents): unknown {
  for (const entry of entries) entry[1] = toPlain(entry[1], entry[0], parents);
  if (!entries.some(([, value]) => value instanceof Promise)) return Object.fromEntries(entries);
  return Promise.all(entries.map(async ([key, value]) => [key, await value])).then(Object.fromEntries);
}

function keyOf(name: unknown, key: string): string {
  if (name instanceof Date) return name.toISOString();
  if (Object(name) !== name && typeof name !== "symbol") return `${name}`;
  throw refused(`The Map under ${quote(key)} has a key that is no text or number`);
}

async function* plainItems(items: Sequence): AsyncGenerator<unknown> {
  for await (const item of items) yield toPlain(item, "");
}

async function collect(items: AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = [];
  for await (const item of items) all.push(item);
  return all;
}

function isSequence(value: unknown): value is Sequence {
  return isStream(value) || (isComposite(value) && Symbol.iterator in value && "next" in value);
}

function isComposite(value: unknown): value is object {
  if (typeof value !== "object" || value === null || value instanceof Date) return false;
  const { isRawJSON } = JSON as { isRawJSON?: (value: unknown) => boolean };
  return !(
    Object.getPrototypeOf(value) !== Object.prototype &&
    (types.isBoxedPrimitive(value) || isRawJSON?.(value))
  );
}

function refused(reason: string): WaymarkError {
  return new WaymarkError("invalid-option", `${reason}, so it cannot be exposed.`);
}
