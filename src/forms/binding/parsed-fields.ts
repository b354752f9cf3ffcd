import { quote } from "../../base/error-wording.ts";
import type { Field } from "../body/body.ts";
import { LONGEST_NAME } from "../body/limits.ts";
import { indexAfter, isBlank, isContainer } from "../entries.ts";
import { type MarkKind, markName, readMarkName, splitIndexes } from "../marks.ts";
import { toName, toPath } from "../names.ts";
import { isSingleValue, keysOf, shapeAt } from "../shapes/look-up.ts";
import { isCheckbox, isIndex, type Shape } from "../shapes/shape.ts";

/** The notes that a control writes under its own name. */
const OF_A_CONTROL: readonly MarkKind[] = ["locale", "moment", "preset", "locked"];

/**
 * Turns the lists and objects that a body parser has made back into the fields that were sent. A parser makes the
 * same list of `tags` twice as of `tags[0]` and `tags[1]`. One that `closesGaps` also makes it of `tags[3]` and
 * `tags[7]`, so the indexes come from the form's `row` notes.
 */
export class ParsedFields {
  readonly #shape: Shape;
  readonly #closesGaps: boolean;
  readonly #refuse: (status: 400, message: string) => never;
  /** By list, the indexes that the form has noted, in their order. */
  readonly #noted = new Map<string, string[]>();
  /** The names that have a note of a control. */
  readonly #controls = new Set<string>();
  /** By list, the indexes that its items were sent under. The items after those have lost theirs. */
  readonly #known = new Map<string, string[]>();

  constructor(shape: Shape, closesGaps: boolean, refuse: (status: 400, message: string) => never) {
    this.#shape = shape;
    this.#closesGaps = closesGaps;
    this.#refuse = refuse;
  }

  /** The notes come first, as that of a disabled control does in the form. */
  restore(parsed: readonly Field[]): Field[] {
    const notes = parsed.filter(([name]) => readMarkName(name));
    for (const [name, value] of notes) this.#learn(name, value);
    for (const indexes of this.#noted.values()) indexes.sort((a, b) => Number(a) - Number(b));
    const fields = parsed.flatMap(([name, value]) => (readMarkName(name) ? [] : this.#fields(name, value)));
    return [...notes.flatMap(([name, value]) => this.#notes(name, value)), ...fields];
  }

  #learn(name: string, value: unknown): void {
    if (name.length > LONGEST_NAME) return;
    const { kind, field } = readMarkName(name)!;
    const path = toPath(field, this.#shape);
    if (isContainer(value) && !isFlatList(value)) {
      for (const [key, inner] of Object.entries(value)) this.#learn(joined(name, key), inner);
    } else if (OF_A_CONTROL.includes(kind)) {
      this.#controls.add(toName(path));
    } else if (kind === "row" && isIndex(path.at(-1) ?? "")) {
      const list = toName(path.slice(0, -1));
      (this.#noted.get(list) ?? this.#noted.set(list, []).get(list)!).push(path.at(-1)!);
    }
  }

  #fields(name: string, value: unknown): Field[] {
    if (!isContainer(value) || name.length > LONGEST_NAME) return [[name, value]];
    const repeatedAs = (sent: string): Field[] => Object.values(value).map((each) => [sent, each]);
    // The brackets may be part of the schema's own key.
    const listed = name.replace(/(\[\])?$/, "[]");
    if (isFlatList(value) && toPath(listed, this.#shape).at(-1)?.endsWith("[]")) return repeatedAs(listed);
    // The collector judges whether rows without an index have kept their order.
    if (name.includes("[]")) return [[name, value]];
    const path = toPath(name, this.#shape);
    if (isFlatList(value) && this.#isRepeated(path, Object.values(value))) return repeatedAs(name);
    const keys = this.#closesGaps && Array.isArray(value) ? this.#indexesOf(path, value) : Object.keys(value);
    return Object.values(value).flatMap((inner, i) => this.#fields(joined(name, keys[i]!), inner));
  }

  #isRepeated(path: readonly string[], values: readonly unknown[]): boolean {
    const shape = shapeAt(this.#shape, path);
    const name = toName(path);
    if (this.#noted.has(name)) return false;
    if (this.#controls.has(name)) return true;
    if (!shape || !isSingleValue(shape)) return false;
    // `items[][sku]` twice comes as one row that has both values.
    const list = toName(path.slice(0, -2));
    const isInOnlyRow = this.#known.get(list)?.length === 1 && !this.#noted.has(list);
    const hasSeveral = values.filter((value) => !isBlank(value)).length > 1;
    if (isInOnlyRow && hasSeveral && !isCheckbox(shape)) this.#refuseLost(list);
    return true;
  }

  #indexesOf(path: readonly string[], items: readonly unknown[]): string[] {
    const name = toName(path);
    const noted = this.#noted.get(name);
    // Some row has sent nothing, and it cannot be told which. Rows that a script adds come after the form's own.
    const isLost = !this.#hasItsIndexes(path) || (noted !== undefined && noted.length > items.length);
    if ((isLost || !noted) && hasNumbersAsKeys(shapeAt(this.#shape, path))) this.#refuseLost(name);
    const known = isLost ? [] : (noted ?? Object.keys(items));
    this.#known.set(name, known);
    const indexes = [...known];
    while (indexes.length < items.length) indexes.push(indexAfter(indexes));
    return indexes;
  }

  #notes(name: string, value: unknown): Field[] {
    if (name.length > LONGEST_NAME) return [[name, value]];
    const { kind, field } = readMarkName(name)!;
    const path = toPath(field, this.#shape);
    if (kind === "redraw") return [this.#button(name, value)];
    if (!isContainer(value)) return this.#hasItsIndexes(path) ? [[name, value]] : [];
    if (isFlatList(value) && !this.#noted.has(toName(path)))
      return this.#notes(name, Object.values(value).at(-1));
    const keys =
      this.#closesGaps && Array.isArray(value) ? this.#known.get(toName(path)) : Object.keys(value);
    const inner = Object.values(value);
    // Only if every row has such a note is it known whose each is.
    if (keys?.length !== inner.length) return [];
    return inner.flatMap((each, i) => this.#notes(joined(name, keys[i]!), each));
  }

  /** Whatever has become of a button's name, it asks for a redraw. If its row is unknown, it changes nothing. */
  #button(name: string, parsed: unknown): Field {
    let [whole, value, isNumbered] = [name, parsed, true];
    while (isContainer(value) && whole.length <= LONGEST_NAME) {
      if (this.#closesGaps && Array.isArray(value)) isNumbered = false;
      const [key = "", inner] = Object.entries(value).at(-1) ?? [];
      [whole, value] = [joined(whole, key), inner];
    }
    if (!this.#closesGaps || whole.length > LONGEST_NAME) return [whole, value];
    const { indexes } = splitIndexes(`${value}`);
    if (indexes.length > 0) isNumbered = true;
    const path = toPath(readMarkName(whole)!.field, this.#shape).map((key) =>
      isIndex(key) ? (indexes.shift() ?? key) : key,
    );
    if (isNumbered && this.#hasItsIndexes(path)) return [markName("redraw", toName(path)), value];
    return [markName("redraw", toName(path.slice(0, path.findIndex(isIndex)))), "change"];
  }

  /** Whether the rows along a path have the indexes that they were sent under. */
  #hasItsIndexes(path: readonly string[]): boolean {
    return path.every((key, i) => {
      const known = isIndex(key) ? this.#known.get(toName(path.slice(0, i))) : undefined;
      return known === undefined || Number(key) <= Number(known.at(-1) ?? -1);
    });
  }

  #refuseLost(name: string): never {
    return this.#refuse(
      400,
      `The body parser has lost the rows or keys of ${quote(name)}. Give koa-body the option "includeUnparsed: true".`,
    );
  }
}

/** A parser leaves the rest of a deep name in one key, and a value that stands beside fields under "". */
function joined(name: string, key: string): string {
  if (key === "" || key.startsWith("[")) return name + key;
  return isIndex(key) || /[.[]/.test(key) ? `${name}[${key}]` : `${name}.${key}`;
}

/** Whether single values are numbered from 0 on. A parser makes an object of a long list. */
function isFlatList(value: object): boolean {
  return Object.entries(value).every(([key, each], i) => key === `${i}` && !isContainer(each));
}

/** In a record by id, a wrong number would put a value on another record. */
function hasNumbersAsKeys(shape: Shape | undefined): boolean {
  return shape?.kind === "group" && (shape.rest !== undefined || keysOf(shape).some(isIndex));
}
