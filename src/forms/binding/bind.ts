import { Entries, isBlank, isContainer, toName } from "../entries.ts";
import { type Fields, intersectionOf, type Shape, UNKNOWN } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import { findChoice, readScalar, type Spelling } from "./scalars.ts";

const NOTHING = new Entries();

/** Turns what was sent into the input of a schema. Only what the schema names is looked at. */
export class Binding {
  readonly input: unknown;
  /** Text that could not be read, by field. It stays text in the input. */
  readonly faults = new Map<string, Fault>();
  readonly spellingOf: (name: string) => Spelling;
  /** For each list, the index that each item was sent under. Gaps and blank rows make them differ. */
  readonly #indexes = new WeakMap<object, (string | undefined)[]>();

  constructor(shape: Shape, sent: Entries, spellingOf: (name: string) => Spelling) {
    this.spellingOf = spellingOf;
    this.input = this.#bind({ ...shape, isOptional: false, isNullable: false }, sent, []) ?? {};
  }

  /** The field that a path in the input was sent as. The items of a repeated field all belong to that field. */
  nameOf(path: readonly string[]): string {
    let parent = this.input;
    const sentPath = path.flatMap((key) => {
      const indexes = isContainer(parent) ? this.#indexes.get(parent) : undefined;
      parent = isContainer(parent) ? parent[key] : undefined;
      return indexes && key in indexes ? (indexes[Number(key)] ?? []) : key;
    });
    return toName(sentPath);
  }

  #bind(shape: Shape, sent: Entries, path: readonly string[]): unknown {
    switch (shape.kind) {
      case "union":
        return this.#bind({ ...this.#choose(shape.options, sent, path), ...presenceOf(shape) }, sent, path);
      case "list":
        return this.#list(shape.item(), sent, path);
      case "group":
      case "tuple": {
        if ((shape.isOptional || shape.isNullable) && sent.isBlank)
          return shape.isOptional ? undefined : null;
        if (shape.kind === "group") return this.#group(shape.fields, sent, path);
        return [...shape.fields].map(([key, field]) =>
          this.#bind(field(), sent.children.get(key) ?? only(sent.values[Number(key)]), [...path, key]),
        );
      }
      case "record": {
        const keys = sent.children.keys().filter((key) => key !== "__proto__");
        return this.#group(new Map(keys.map((key) => [key, shape.item])), sent, path);
      }
      case "unknown": {
        if (sent.children.size === 0 && sent.values.length < 2)
          return this.#scalar(shape, sent.values[0], path);
        const isList = path.length > 0 && sent.rows.length === sent.children.size;
        return this.#bind({ kind: isList ? "list" : "record", item: () => UNKNOWN }, sent, path);
      }
      default:
        // The last wins, so a hidden field can stand before a checkbox of the same name.
        return this.#scalar(shape, sent.values.at(-1), path);
    }
  }

  #group(fields: Fields, sent: Entries, path: readonly string[]): object {
    const entries = [...fields].flatMap(([key, field]) => {
      const value = this.#bind(field(), sent.children.get(key) ?? NOTHING, [...path, key]);
      // With the key in place, Valibot gives the field's own message, and not the object's.
      return value === undefined && field().isOptional ? [] : [[key, value] as const];
    });
    return Object.fromEntries(entries);
  }

  #list(item: Shape, sent: Entries, path: readonly string[]): unknown[] {
    const repeated = sent.values.map((value): [undefined, Entries] => [undefined, only(value)]);
    const rows = [...repeated, ...sent.rows].filter(([, row]) => !row.isBlank);
    const list = rows.map(([index, row]) =>
      this.#bind(item, row, index === undefined ? path : [...path, index]),
    );
    this.#indexes.set(
      list,
      rows.map(([index]) => index),
    );
    return list;
  }

  #scalar(shape: Shape, sent: unknown, path: readonly string[]): unknown {
    if (isBlank(sent)) return blankValue(shape, sent);
    if (typeof sent !== "string") return sent;
    const name = toName(path);
    const value = readScalar(shape, sent, this.spellingOf(name));
    if (!(value instanceof Fault)) return value;
    this.faults.set(name, value);
    return sent;
  }

  /** Of objects, the one whose fixed values were sent. Of other options, the first that can be read, and text last. */
  #choose(options: readonly Shape[], sent: Entries, path: readonly string[]): Shape {
    const groups = options.filter((option) => option.kind === "group");
    if (groups.length === options.length || (groups.length > 0 && sent.children.size > 0)) {
      const fitting = groups.filter((group) => fitsFixedValues(group, sent));
      // Of a field that several have, the first one's shape counts.
      return intersectionOf((fitting.length > 0 ? fitting : groups).toReversed());
    }
    const list = options.find((option) => option.kind === "list");
    if (list && sent.values.length !== 1) return list;
    const value = sent.values.at(-1) ?? "";
    const canRead = (option: Shape): boolean => {
      if (option.kind === "choice") return findChoice(option.values, value) !== undefined;
      if (typeof value !== "string") return option.kind === (value instanceof Blob ? "file" : typeof value);
      const read = readScalar(option, value, this.spellingOf(toName(path)));
      return !(read instanceof Fault) && (read !== value || option.kind === "day");
    };
    const open = options.filter((option) => option.kind !== "choice");
    return options.find(canRead) ?? open.find((option) => option.kind === "text") ?? open[0]!;
  }
}

/** `sent` is undefined where the browser sent nothing, as for an unticked checkbox. */
function blankValue(shape: Shape, sent: unknown): unknown {
  if (sent === undefined && isCheckbox(shape)) return false;
  if (shape.kind === "choice" && sent === "" && shape.values.includes("")) return "";
  if (shape.isNullable && (sent !== undefined || !shape.isOptional)) return null;
  if (shape.isOptional) return undefined;
  return shape.kind === "text" || shape.kind === "unknown" ? sent : undefined;
}

export function isCheckbox(shape: Shape): boolean {
  if (shape.kind !== "choice") return shape.kind === "boolean";
  return (
    !shape.isOptional && shape.values.length > 0 && shape.values.every((value) => typeof value === "boolean")
  );
}

function fitsFixedValues(group: Shape, sent: Entries): boolean {
  return (
    !("fields" in group) ||
    group.fields.entries().every(([key, field]) => {
      const shape = field();
      if (shape.kind !== "choice" || shape.values.length !== 1) return true;
      const value = sent.children.get(key)?.values.at(-1);
      return value === undefined && shape.isOptional
        ? true
        : findChoice(shape.values, value ?? false) !== undefined;
    })
  );
}

function presenceOf({ isOptional, isNullable }: Shape): Pick<Shape, "isOptional" | "isNullable"> {
  return { isOptional, isNullable };
}

function only(value: unknown): Entries {
  const entries = new Entries();
  if (value !== undefined) entries.add([], value);
  return entries;
}
