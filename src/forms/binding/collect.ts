import { quote } from "../../base/error-wording.ts";
import { type Limits, LONGEST_NAME } from "../body/limits.ts";
import { Entries, indexAfter, isContainer } from "../entries.ts";
import { type MarkKind, MOST_LOCALES, readMarkName } from "../marks.ts";
import { isPlainKey, toName, toPath, toSteps } from "../names.ts";
import { childOf, keysOf } from "../shapes/look-up.ts";
import { isIndex, type Shape, UNKNOWN } from "../shapes/shape.ts";

/** The hidden notes of the tags have an allowance of their own, which is this many for each field. */
const MARKS_PER_FIELD = 3;

/** Enough for a hundred moments under one name. The note is searched for each of that name's values. */
const LONGEST_MOMENTS = 2500;

/** Starts the key of a row that was sent without one, until the rows are numbered. */
const UNINDEXED = "[]";

/** Sorts named fields and JSON into one tree. It needs no request: `refuse` throws for what is past a limit. */
export class Collector {
  readonly #root = new Entries();
  readonly #shape: Shape;
  readonly #limits: Pick<Limits, "fields" | "depth">;
  readonly #refuse: (status: 400 | 413, message: string) => never;
  readonly #lastRows = new Map<Entries, Entries>();
  readonly #locales = new Set<string>();
  #fields = 0;
  #marks = 0;

  constructor(
    shape: Shape,
    limits: Pick<Limits, "fields" | "depth">,
    refuse: (status: 400 | 413, message: string) => never,
  ) {
    this.#shape = shape;
    this.#limits = limits;
    this.#refuse = refuse;
  }

  /** A value that is a list or an object comes from htmx's JSON extension, or from a body parser for a name with `[]`. */
  addField(name: string, value: unknown): void {
    const mark = readMarkName(name);
    this.#count(name, mark !== undefined);
    const steps = toSteps(mark?.field ?? name, this.#shape);
    this.#checkDepth(steps.filter((step) => step !== ""));
    if (mark) {
      this.#addMark(mark.kind, steps, Array.isArray(value) ? value.at(-1) : value);
    } else if (isContainer(value)) {
      if (Array.isArray(value) && value.length > 1 && steps.slice(0, -1).includes(""))
        this.#refuse(
          400,
          `The rows of ${quote(name)} have lost their order. Give each an index in its name.`,
        );
      const base = name.replace(/\[\]$/, "");
      for (const [key, inner] of Object.entries(value)) this.addField(`${base}[${key || "_"}]`, inner);
    } else {
      // Browsers send every line end as CRLF, whatever the page had.
      this.#place(steps).add(typeof value === "string" ? value.replace(/\r\n?/g, "\n") : value);
    }
  }

  /** JSON is a browser's form if htmx has sent it, or if it has a form's names or notes as keys. */
  addJson(json: Record<string, unknown>, isFromHtmx: boolean): void {
    this.#root.json = Array.isArray(json) ? "array" : "object";
    this.#root.isFromProgram = !isFromHtmx;
    for (const [key, value] of Object.entries(json)) {
      if (readMarkName(key) || isFieldName(key, value, this.#shape)) {
        this.#root.isFromProgram = false;
        this.addField(key, value);
      } else {
        this.#addTree(this.#root, [key], value);
      }
    }
  }

  finish(): Entries {
    numberRows(this.#root, this.#shape);
    if (this.#marks > 0) this.#countNotedRows(this.#root, this.#shape);
    return this.#root;
  }

  #addMark(kind: MarkKind, steps: readonly string[], value: unknown): void {
    // Whatever the button's value has become, the form was not sent to be saved.
    const text = typeof value !== "string" && kind === "redraw" ? "change" : value;
    if (typeof text !== "string" || kind === "row") return;
    if (kind === "locale" && this.#locales.add(text).size > MOST_LOCALES)
      this.#refuse(400, `This form's notes name more than ${MOST_LOCALES} locales.`);
    if (kind === "moment" && text.length > LONGEST_MOMENTS)
      this.#refuse(400, `A note on a field's moments is longer than ${LONGEST_MOMENTS} characters.`);
    this.#place(steps).marks.set(kind, text);
  }

  /** A row that has sent only notes is shown again like any other, so it counts as a field. */
  #countNotedRows(entries: Entries, shape: Shape): void {
    const named = new Set(entries.children.size > 0 ? keysOf(shape) : []);
    for (const [key, child] of entries.children) {
      const inner = childOf(shape, key);
      if (child.isEmpty && !named.has(key) && (inner || isIndex(key))) this.#count(key, false);
      this.#countNotedRows(child, inner ?? UNKNOWN);
    }
  }

  #addTree(parent: Entries, path: readonly string[], value: unknown): void {
    this.#count(path.at(-1)!, false);
    this.#checkDepth(path);
    const place = parent.child(path.at(-1)!);
    place.json = Array.isArray(value) ? "array" : isContainer(value) ? "object" : "value";
    if (!isContainer(value)) return place.add(value);
    for (const [key, inner] of Object.entries(value)) this.#addTree(place, [...path, key], inner);
  }

  /** In `items[][sku]`, a field that the last row has already starts the next row, as in Rails. */
  #place(steps: readonly string[]): Entries {
    return steps.reduce((parent, step, i) => {
      if (step !== "") return parent.child(step);
      const below = steps.slice(i + 1);
      if (below.length === 0) return parent;
      const last = this.#lastRows.get(parent);
      if (last && !last.at(below)?.values.length) return last;
      const row = parent.child(UNINDEXED + parent.children.size);
      parent.hasUnindexedRows = true;
      this.#lastRows.set(parent, row);
      return row;
    }, this.#root);
  }

  #count(name: string, isMark: boolean): void {
    const { fields } = this.#limits;
    if (isMark ? ++this.#marks > fields * MARKS_PER_FIELD : ++this.#fields > fields)
      this.#refuse(413, `This form has more than ${fields} fields.`);
    if (name.length > LONGEST_NAME)
      this.#refuse(400, `A field's name is longer than ${LONGEST_NAME} characters.`);
  }

  #checkDepth(path: readonly string[]): void {
    const { depth } = this.#limits;
    if (path.length > depth)
      this.#refuse(400, `The field ${quote(toName(path))} is nested deeper than ${depth} levels.`);
  }
}

/** htmx's JSON extension sends a form's names as keys: `{ "address.city": "Bonn" }`. A key that the schema takes stays whole. */
function isFieldName(key: string, value: unknown, shape: Shape): boolean {
  if (isPlainKey(key) || keysOf(shape).includes(key)) return false;
  if (shape.kind === "unknown") return !isContainer(value) || Array.isArray(value);
  const item = childOf(shape, key);
  if (!item || keysOf(shape).includes(toPath(key, shape)[0] ?? "")) return true;
  return item.kind === "group" && typeof value === "string";
}

/** Rows without an index, or under a key that a script made up, get the indexes that follow the others. */
function numberRows(entries: Entries, shape: Shape): void {
  let index: string | undefined;
  for (const [key, child] of Array.from(entries.children)) {
    const own = childOf(shape, key);
    const item = own ?? childOf(shape, "0");
    numberRows(child, item ?? UNKNOWN);
    const isMadeUp = !own && item !== undefined && shape.kind !== "group" && child.children.size > 0;
    if (child.json || isIndex(key) || !(isMadeUp || key.startsWith(UNINDEXED))) continue;
    index = indexAfter(index ? [index] : entries.rows.map(([each]) => each));
    entries.children.delete(key);
    entries.children.set(index, child);
  }
}
