import { isIndex } from "./shapes/shape.ts";

/** A form's values by path. It is made of Maps, so no key or index can reach a prototype or size an array. */
export class Entries {
  /** Text and files as they were sent, or an app's own numbers, dates and booleans. */
  readonly values: unknown[] = [];
  readonly children = new Map<string, Entries>();

  add(path: readonly string[], value: unknown): void {
    const place = path.reduce<Entries>(
      (parent, key) => parent.children.get(key) ?? parent.children.set(key, new Entries()).get(key)!,
      this,
    );
    place.values.push(value);
  }

  at(path: readonly string[]): Entries | undefined {
    return path.reduce<Entries | undefined>((parent, key) => parent?.children.get(key), this);
  }

  /** The children that have an index, in its order. */
  get rows(): [index: string, row: Entries][] {
    return [...this.children].filter(([key]) => isIndex(key)).sort(([a], [b]) => Number(a) - Number(b));
  }

  /** Whether nothing but white space was entered here or below. */
  get isBlank(): boolean {
    return this.values.every(isBlank) && this.children.values().every((child) => child.isBlank);
  }
}

export function isBlank(value: unknown): boolean {
  return value == null || (typeof value === "string" && value.trim() === "");
}

/** `phones[0].number` gives "phones", "0" and "number". `tags[]` is the same as `tags`. */
export function toPath(name: string): string[] {
  return name.match(/[^.[\]]+/g) ?? [];
}

/** The usual spelling of a path. */
export function toName(path: readonly string[]): string {
  return path.map((key, i) => (i === 0 ? key : isIndex(key) ? `[${key}]` : `.${key}`)).join("");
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
