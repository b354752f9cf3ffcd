import type { WaymarkRequest } from "../request/request.ts";
import { type Entries, isContainer, toName, toPath, valueAt } from "./entries.ts";
import type { FormError, FormState } from "./form-types.ts";
import { type Shape, shapeAt } from "./shapes/shape.ts";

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

  constructor(outline: Outline, values: unknown) {
    this.outline = outline;
    this.#values = values;
  }

  /** One value, or those of a list. */
  valuesAt(path: readonly string[]): unknown[] {
    return [this.#at(path)].flat().filter((value) => value != null);
  }

  indexesAt(path: readonly string[]): string[] {
    const list = this.#at(path);
    return isContainer(list) ? Object.keys(list) : [];
  }

  /** Keeps what was typed, such as a password, out of JSON and XML answers. */
  toJSON(): FormState {
    return { errors: this.errors };
  }

  #at(path: readonly string[]): unknown {
    return path.reduce((parent, key, i) => {
      const value = valueAt(parent, [key]);
      return value === undefined ? shapeAt(this.outline.shape, path.slice(0, i + 1))?.initial?.() : value;
    }, this.#values);
  }
}

/** A form that shows exactly what was sent. */
export class Sent extends Filled {
  readonly values: unknown;
  readonly valid: boolean;
  readonly #request: WaymarkRequest;
  /** Undefined for a GET form that has not been sent yet, which shows its defaults. */
  readonly #entries: Entries | undefined;

  constructor(
    request: WaymarkRequest,
    outline: Outline,
    entries: Entries | undefined,
    result?: { value: unknown },
  ) {
    super(outline, undefined);
    this.#request = request;
    this.#entries = entries;
    this.valid = result !== undefined;
    this.values = result?.value;
  }

  reject(...given: [message: string] | [field: string, message: string]): this {
    const [field, message] = given.length === 1 ? ["", given[0]] : given;
    this.errors.push({ field: toName(toPath(field)), message: this.#request.translateIfKey(message) });
    this.#request.ctx.status = 422;
    return this;
  }

  override valuesAt(path: readonly string[]): unknown[] {
    if (!this.#entries) return super.valuesAt(path);
    const sent = this.#entries.at(path);
    return sent ? [...sent.values, ...sent.rows.flatMap(([, row]) => row.values)] : [];
  }

  override indexesAt(path: readonly string[]): string[] {
    return this.#entries
      ? (this.#entries.at(path)?.rows.map(([index]) => index) ?? [])
      : super.indexesAt(path);
  }
}
