import type { MarkKind } from "./marks.ts";
import { isIndex } from "./shapes/shape.ts";

/** A form's values by path. It is made of Maps, so no key or index can reach a prototype or size an array. */
export class Entries {
  /** Text and files as they were sent, or JSON's numbers, booleans and nulls. */
  readonly values: unknown[] = [];
  readonly children = new Map<string, Entries>();
  readonly marks = new Map<MarkKind, string>();
  /** What JSON had at this place. Undefined for a form's fields. */
  json: "object" | "array" | "value" | undefined;
  /** For the root: whether it is a program's JSON, in which blank text is a value and no empty field. */
  isFromProgram = false;
  /** Whether `tags[0]` came before `tags`. */
  areRowsFirst = false;
  /** Whether rows came as `items[][sku]`, so that only the order of the fields tells them apart. */
  hasUnindexedRows = false;

  static of(...values: unknown[]): Entries {
    const entries = new Entries();
    entries.values.push(...values);
    return entries;
  }

  add(value: unknown): void {
    // A disabled radio button gives way to one that the user chose before it.
    if (
      this.marks.has("locked") &&
      this.marks.get("locked") === JSON.stringify([value]) &&
      !this.values.every(isBlank)
    )
      return;
    if (this.values.length === 0) this.areRowsFirst = this.children.size > 0;
    this.values.push(value);
  }

  /** The place of this key, which is made if it is not there. */
  child(key: string): Entries {
    return this.children.get(key) ?? this.children.set(key, new Entries()).get(key)!;
  }

  at(path: readonly string[]): Entries | undefined {
    return path.reduce<Entries | undefined>((parent, key) => parent?.children.get(key), this);
  }

  /** The children that have an index, in its order. */
  get rows(): [index: string, row: Entries][] {
    return [...this.children].filter(([key]) => isIndex(key)).sort(([a], [b]) => Number(a) - Number(b));
  }

  /** The values of a repeated name, and then those with an index, as a body parser leaves a repeated name. */
  get flatValues(): unknown[] {
    return [...this.values, ...this.rows.flatMap(([, row]) => row.values)];
  }

  /** Whether nothing was entered here or below, apart from white space and what the form itself had put in. */
  get isBlank(): boolean {
    const preset = this.marks.get("preset");
    const isUntouched = preset !== undefined && preset === JSON.stringify(this.values);
    return (
      (isUntouched || this.values.every(isBlank)) && this.children.values().every((child) => child.isBlank)
    );
  }

  /** Whether there is no value here or below, not even an empty one. */
  get isEmpty(): boolean {
    return this.values.length === 0 && !this.json && this.children.values().every((child) => child.isEmpty);
  }
}

/** The place of a field that was not sent. */
export const NOTHING = new Entries();

/** The index after the last of these. It can be of any length, since the client chose them. */
export function indexAfter(indexes: readonly string[]): string {
  return `${BigInt(indexes.at(-1) ?? -1) + 1n}`;
}

export function isBlank(value: unknown): boolean {
  return value == null || (typeof value === "string" && value.trim() === "");
}

/** Whether a value holds further values, as a list or a record does and a date or a file does not. */
export function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !(value instanceof Date || value instanceof Blob);
}

/** What stands at a path in nested lists and objects. Getters count, but not what every object inherits. */
export function valueAt(root: unknown, path: readonly string[]): unknown {
  return path.reduce((parent, key) => {
    if (!isContainer(parent)) return undefined;
    return key in Object.prototype && !Object.hasOwn(parent, key) ? undefined : parent[key];
  }, root);
}
