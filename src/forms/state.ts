import { isBlank, isContainer, valueAt } from "./entries.ts";
import type { FormError, FormState } from "./form-types.ts";
import type { Blank, MarkKind } from "./marks.ts";
import type { Redraw } from "./redraw.ts";
import { childOf, keysOf, shapeAt } from "./shapes/look-up.ts";
import { isCheckbox, type Shape } from "./shapes/shape.ts";

type Path = readonly string[];

/** What a form's tags are told about its schema. */
export interface Outline {
  readonly shape: Shape;
  readonly hasFile: boolean;
}

/** A form that shows stored values, and the schema's defaults where there are none. */
export class Filled implements FormState {
  readonly errors: FormError[] = [];
  readonly outline: Outline;
  readonly #values: unknown;
  #grouped: { count: number; byField: Map<string, FormError[]> } | undefined;

  constructor(outline: Outline, values: unknown) {
    this.outline = outline;
    this.#values = values;
  }

  get redraw(): Redraw | undefined {
    return undefined;
  }

  /** The messages of one field. They are sorted by field once, and again after more have been added. */
  errorsOf(name: string): string[] {
    const count = this.errors.length;
    if (count === 0) return [];
    if (this.#grouped?.count !== count)
      this.#grouped = { count, byField: Map.groupBy(this.errors, ({ field }) => field) };
    return this.#grouped.byField.get(name)?.map(({ message }) => message) ?? [];
  }

  /** One value, or those of a list. */
  valuesAt(path: Path): unknown[] {
    return [this.#at(path)].flat().filter((value) => value != null);
  }

  indexesAt(path: Path): string[] {
    const list = this.#at(path);
    return isContainer(list) ? Object.keys(list) : [];
  }

  /** The keys inside a value that one name cannot send: an object, or a list of more than single values. */
  partsAt(path: Path): string[] {
    const value = this.#at(path);
    const isPlainList = Array.isArray(value) && !value.some(isContainer);
    return isContainer(value) && !isPlainList ? keysIn(value, shapeAt(this.outline.shape, path)) : [];
  }

  /** Whether the stored values have nothing here. A blank form has no stored values to lack any. */
  lacks(path: Path): boolean {
    return this.#values !== undefined && this.#at(path) == null;
  }

  /** Whether the request had a value here or below. */
  wasSent(_path: Path): boolean {
    return false;
  }

  /** A note that the request brought along for this field. */
  markAt(_kind: MarkKind, _path: Path): string | undefined {
    return undefined;
  }

  /** What it has to mean that nothing is entered here, so that the stored value stays as it is. */
  blankAt(path: Path): Blank | undefined {
    const shape = shapeAt(this.outline.shape, path);
    if (!shape || this.#values === undefined) return undefined;
    const value = this.#at(path);
    if (value === null && shape.isNullable) return "null";
    const canBeLeftOut = shape.isOptional || shape.isNullable;
    if (value == null) return canBeLeftOut && ["group", "tuple"].includes(shape.kind) ? "spare" : undefined;
    const isRow = shapeAt(this.outline.shape, path.slice(0, -1))?.kind === "list";
    if (!isRow && (shape.kind === "list" || !canBeLeftOut)) return undefined;
    const isKept = isContainer(value) ? looksBlank(shape, value) || hasOnlyCheckboxes(shape) : isBlank(value);
    return isKept ? "kept" : undefined;
  }

  /** Keeps what was typed, such as a password, out of JSON and XML answers. */
  toJSON(): FormState {
    return { errors: this.errors };
  }

  protected defaultAt(path: Path): unknown {
    return shapeAt(this.outline.shape, path)?.initial?.();
  }

  #at(path: Path): unknown {
    return path.reduce((parent, key, i) => {
      const value = valueAt(parent, [key]);
      return value === undefined ? this.defaultAt(path.slice(0, i + 1)) : value;
    }, this.#values);
  }
}

/** A form as one of its spare rows sees it: with the schema's defaults, whatever was stored or sent. */
export class SpareRow extends Filled {
  readonly #form: Filled;
  readonly #row: Path;

  constructor(form: Filled, row: Path) {
    super(form.outline, undefined);
    this.#form = form;
    this.#row = row;
  }

  override get redraw(): Redraw | undefined {
    return this.#form.redraw;
  }

  override blankAt(path: Path): Blank | undefined {
    if (path.length < this.#row.length) return this.#form.blankAt(path);
    return path.length === this.#row.length ? "spare" : undefined;
  }

  /** The rows of the list's own default are not this one. */
  protected override defaultAt(path: Path): unknown {
    return path.length < this.#row.length ? undefined : super.defaultAt(path);
  }
}

/** An ORM's record need not list its fields, so it is also asked for those that the schema names. */
function keysIn(value: object, shape: Shape | undefined): string[] {
  const named = shape ? keysOf(shape).filter((key) => valueAt(value, [key]) !== undefined) : [];
  return [...new Set([...Object.keys(value), ...named])];
}

/** Whether the controls for a stored value would send nothing but blanks. Keys that the schema lacks have none. */
function looksBlank(shape: Shape, value: unknown): boolean {
  if (!isContainer(value)) return value === false || isBlank(value);
  return keysIn(value, shape).every((key) => {
    const each = value[key];
    const field = childOf(shape, key);
    return !field || (field.kind === "unknown" ? isBlank(each) : looksBlank(field, each));
  });
}

/** Unticking all of them must not remove the row. */
function hasOnlyCheckboxes(shape: Shape): boolean {
  return (
    shape.kind === "group" &&
    shape.fields.size > 0 &&
    shape.fields.values().every((field) => isCheckbox(field()))
  );
}
