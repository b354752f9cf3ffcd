import { types } from "node:util";

type Fields = Record<string, unknown>;

/** The records behind each overlay that is no copy, the topmost first. */
const layers = new WeakMap<object, readonly object[]>();

/**
 * `{ ...bottom, ...middle, ...top }`, also for records that a spread would leave blank, as ORMs give them: instances
 * with getters, and proxies. Those are not copied but read as they are asked, because a getter may start a query,
 * or throw for a relation that is not loaded.
 */
export function overlay(bottom: object, middle: object, top?: object): Fields {
  if (isPlain(bottom) && isPlain(middle) && isPlain(top)) return { ...bottom, ...middle, ...top };
  return readingFrom([top, middle, bottom].flatMap((each) => (each ? layersOf(each) : [])));
}

/** Whether it is an overlay that reads its records as it is asked, and so must not be copied. */
export function isLazy(model: object): boolean {
  return layers.has(model);
}

/** The records that a lazy overlay reads, or else the object alone. */
export function layersOf(model: object): readonly object[] {
  return layers.get(model) ?? [model];
}

/** A record's own entries. For one that has none, as when all its fields are private, those of its getters. */
export function entriesOfRecord(record: object): [string, unknown][] {
  const own = Object.entries(record);
  return own.length > 0 ? own : gettersOf(record).map((key) => [key, Reflect.get(record, key)]);
}

/** Whether a spread copies all that it has. What runs for every row asks this, since a spread of its own is faster. */
export function isPlain(record: object | undefined): boolean {
  if (typeof record !== "object" || record === null) return true;
  if (types.isProxy(record)) return false;
  const prototype: unknown = Object.getPrototypeOf(record);
  return (
    (prototype === Object.prototype || prototype === null) &&
    Object.getOwnPropertyNames(record).length === Object.keys(record).length
  );
}

function readingFrom(given: readonly object[]): Fields {
  // An engine may write into its model, which must not change a record.
  const written: Fields = {};
  const records = [written, ...given];
  const holderOf = (key: string | symbol): object | undefined =>
    records.find((record) => hasField(record, key)) ??
    // An ORM's method, such as `format`, does not hide a value of that name.
    (key in Object.prototype ? undefined : records.find((record) => key in record));
  const read = (key: string | symbol): unknown => {
    const holder = holderOf(key);
    const value: unknown = Reflect.get(holder ?? written, key);
    // A method finds private fields only on its own instance.
    return holder && typeof value === "function" && !hasField(holder, key) ? value.bind(holder) : value;
  };
  const model = new Proxy(written, {
    get: (_, key) => read(key),
    set: (_, key, value) => Reflect.set(written, key, value),
    has: (_, key) => holderOf(key) !== undefined || key in written,
    ownKeys: () => [...new Set(records.flatMap((record) => [...Object.keys(record), ...gettersOf(record)]))],
    getOwnPropertyDescriptor: (_, key) =>
      holderOf(key) && { get: () => read(key), enumerable: true, configurable: true },
  });
  layers.set(model, records);
  return model;
}

/** Whether the record has a value or a getter of this name. A method of its class is neither. */
function hasField(record: object, key: string | symbol): boolean {
  for (const holder of chainOf(record)) {
    const found = Object.getOwnPropertyDescriptor(holder, key);
    if (found) return holder === record || typeof found.value !== "function";
  }
  // A proxy need not say which keys it has.
  return types.isProxy(record) && !(key in Object.prototype) && Reflect.get(record, key) !== undefined;
}

function gettersOf(record: object): string[] {
  const names = chainOf(record).flatMap((holder) =>
    Object.getOwnPropertyNames(holder).filter((key) => Object.getOwnPropertyDescriptor(holder, key)?.get),
  );
  return [...new Set(names)];
}

/** The object and its prototypes, without the one that all objects share. */
function chainOf(record: object | null): object[] {
  if (record === null || record === Object.prototype) return [];
  return [record, ...chainOf(Object.getPrototypeOf(record) as object | null)];
}
