/** What a schema expects at one place, as far as binding has to know. Children are functions, as schemas may recurse. */
export type Shape = Presence &
  (
    | { readonly kind: Scalar }
    | Unknown
    | { readonly kind: "choice"; readonly values: readonly unknown[] }
    | { readonly kind: "list"; readonly item: () => Shape }
    | Group
    | { readonly kind: "union"; readonly options: readonly Shape[] }
  );

/** A "day" is text like "2026-12-17". */
export const SCALARS = ["text", "number", "bigint", "boolean", "date", "day", "file"] as const;

export type Scalar = (typeof SCALARS)[number];

interface Unknown {
  readonly kind: "unknown";
  /** What the schema expects after a function of the app has had the input, as with `z.preprocess()`. */
  readonly after?: () => Shape;
}

/** An object or a tuple. A record is an object that has only a rest. */
export interface Group {
  readonly kind: "group" | "tuple";
  readonly fields: Fields;
  /** The shape of all further keys or items. */
  readonly rest?: (() => Shape) | undefined;
}

export type Fields = ReadonlyMap<string, () => Shape>;

/** What a schema does with a value that is missing or wrong. */
export interface Presence {
  readonly isOptional?: boolean;
  readonly isNullable?: boolean;
  /** For text: it is a time of day, like "16:25". */
  readonly isTime?: boolean;
  /** For a time: it is refused without seconds, which a time input leaves out. */
  readonly needsSeconds?: boolean;
  /** For text: it is an email address. */
  readonly isEmail?: boolean;
  /** For a number: it has no fraction. */
  readonly isWhole?: boolean;
  /** The value may be undefined, but its key must be there. */
  readonly needsKey?: boolean;
  /** The schema has a value of its own for any wrong one, as with `.catch()`. */
  readonly isForgiving?: boolean;
  /** The schema makes text of anything, even of undefined. */
  readonly makesText?: boolean;
  /** The schema's default. */
  readonly initial?: () => unknown;
}

export const UNKNOWN: Shape = { kind: "unknown" };

/** A schema that takes every value, as long as its key is there. */
export const ANYTHING: Shape = { kind: "unknown", needsKey: true };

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
  const isOptional = values.includes(undefined);
  const presence = { isOptional, needsKey: isOptional, isNullable: values.includes(null) };
  return { kind: "choice", values: values.filter((value) => value != null), ...presence };
}

export function recordOf(item: () => Shape): Shape & Group {
  return { kind: "group", fields: new Map(), rest: once(item) };
}

/** An object that lets any further key pass. Those keys are dropped, unless they are all that it can hold. */
export function looseGroupOf(fields: Fields): Shape {
  return fields.size > 0 ? { kind: "group", fields } : recordOf(() => UNKNOWN);
}

/** The shape of `instanceof`. */
export function instanceOf(type: unknown): Shape {
  if (type === File || type === Blob) return { kind: "file" };
  return type === Date ? { kind: "date" } : UNKNOWN;
}

export function isIndex(key: string): boolean {
  return /^\d+$/.test(key);
}

export function mayBeMissing(shape: Shape): boolean {
  return Boolean(shape.isOptional || shape.isForgiving || (shape.kind === "unknown" && !shape.needsKey));
}

/** Whether a checkbox that is not ticked, and so sends nothing, gives a value of this shape. */
export function isCheckbox(shape: Shape): boolean {
  if (shape.kind !== "choice") return shape.kind === "boolean";
  return (
    !shape.isOptional && shape.values.length > 0 && shape.values.every((value) => typeof value === "boolean")
  );
}
