/** What a schema expects at one place, as far as binding has to know. Children are functions, as schemas may recurse. */
export type Shape = Presence &
  (
    | { readonly kind: Scalar | "unknown" }
    | { readonly kind: "choice"; readonly values: readonly unknown[] }
    | { readonly kind: "list" | "record"; readonly item: () => Shape }
    | { readonly kind: "group" | "tuple"; readonly fields: Fields }
    | { readonly kind: "union"; readonly options: readonly Shape[] }
  );

/** A "day" is text like "2026-12-17". */
export type Scalar = "text" | "number" | "bigint" | "boolean" | "date" | "day" | "file";

export type Fields = ReadonlyMap<string, () => Shape>;

interface Presence {
  readonly isOptional?: boolean;
  readonly isNullable?: boolean;
  /** The schema's default. */
  readonly initial?: () => unknown;
}

export const UNKNOWN: Shape = { kind: "unknown" };

/** The fields of an object or a tuple, each read when it is first needed. */
export function fieldsOf<Schema>(
  schemas: Readonly<Record<string, Schema>> | readonly Schema[],
  read: (schema: Schema) => Shape,
): Fields {
  return new Map(Object.entries(schemas).map(([key, schema]) => [key, once(() => read(schema))]));
}

export function once(read: () => Shape): () => Shape {
  let shape: Shape | undefined;
  return () => (shape ??= read());
}

export function choiceOf(values: readonly unknown[]): Shape {
  const presence = { isOptional: values.includes(undefined), isNullable: values.includes(null) };
  return { kind: "choice", values: values.filter((value) => value != null), ...presence };
}

export function unionOf(all: readonly Shape[]): Shape {
  const isOptional = all.some((shape) => shape.isOptional);
  const isNullable = all.some((shape) => shape.isNullable);
  const options = all
    .flatMap((shape) => (shape.kind === "union" ? shape.options : shape))
    .filter((shape) => shape.kind !== "choice" || shape.values.length > 0);
  if (options.every((shape) => shape.kind === "choice"))
    return { kind: "choice", values: options.flatMap((shape) => shape.values), isOptional, isNullable };
  return { ...(options.length === 1 ? options[0]! : { kind: "union", options }), isOptional, isNullable };
}

export function intersectionOf(parts: readonly Shape[]): Shape {
  const [first = UNKNOWN, ...rest] = parts.filter((part) => part.kind !== "unknown");
  return rest.reduce(merge, first);
}

function merge(a: Shape, b: Shape): Shape {
  if (a.kind === "union") return unionOf(a.options.map((option) => merge(option, b)));
  if (b.kind === "union") return merge(b, a);
  if (a.kind !== "group" || b.kind !== "group") return a;
  return { kind: "group", fields: new Map([...a.fields, ...b.fields]) };
}

/** The shape at a path, or undefined if the schema has no such field. */
export function shapeAt(shape: Shape | undefined, path: readonly string[]): Shape | undefined {
  return path.reduce((parent, key) => parent && childOf(parent, key), shape);
}

function childOf(shape: Shape, key: string): Shape | undefined {
  if (shape.kind === "unknown") return UNKNOWN;
  if (shape.kind === "list" && !isIndex(key)) return undefined;
  if ("item" in shape) return shape.item();
  if ("fields" in shape) return shape.fields.get(key)?.();
  if (shape.kind !== "union") return undefined;
  const found = shape.options.flatMap((option) => childOf(option, key) ?? []);
  return found.length > 1 ? unionOf(found) : found[0];
}

export function isIndex(key: string): boolean {
  return /^\d+$/.test(key);
}

/** The names of the fields directly inside. */
export function keysOf(shape: Shape): string[] {
  if (shape.kind === "union") return [...new Set(shape.options.flatMap(keysOf))];
  return "fields" in shape ? [...shape.fields.keys()] : [];
}

/** Looks at the nearest few thousand places, which ends the search in a schema that holds itself. */
export function hasFile(root: Shape): boolean {
  const queue = [root];
  for (const shape of queue) {
    if (shape.kind === "file") return true;
    if (queue.length > 2000) continue;
    if ("item" in shape) queue.push(shape.item());
    else if ("fields" in shape) queue.push(...shape.fields.values().map((field) => field()));
    else if (shape.kind === "union") queue.push(...shape.options);
  }
  return false;
}
