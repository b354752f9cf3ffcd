import { toName } from "../names.ts";
import type { Shape } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import { readScalar, type Spelling } from "./scalars.ts";

export type SpellingOf = (path: readonly string[]) => Spelling;

/** Which of the validator's objections make a place take its second reading: any, or only one to its type. */
export type Objection = "any" | "type";

/** What one pass over the sent fields is given, and what it notes. Fields are known by the name they were sent as. */
export interface Pass {
  readonly spellingOf: SpellingOf;
  /** See `Entries`. */
  readonly isFromProgram: boolean;
  /** The fields whose first reading the validator has refused. */
  readonly refused: ReadonlySet<string>;
  /** The fields that have a second reading. */
  readonly doubts: Map<string, Objection>;
  /** Those inside a refused field that have kept their first reading, and take the second if nothing else helps. */
  readonly spared: Set<string>;
  /** What could not be read. Such text stays text in the input. */
  readonly faults: Map<string, Fault>;
  /** For each list, the index that each item was sent under. Gaps and blank rows make them differ. */
  readonly indexes: WeakMap<object, (string | undefined)[]>;
}

/** Where binding stands in the sent fields. */
export class Place {
  readonly #pass: Pass;
  readonly #path: readonly string[];
  readonly #isForgiving: boolean;

  constructor(pass: Pass, path: readonly string[] = [], isForgiving = false) {
    this.#pass = pass;
    this.#path = path;
    this.#isForgiving = isForgiving;
  }

  get isRoot(): boolean {
    return this.#path.length === 0;
  }

  get isFromProgram(): boolean {
    return this.#pass.isFromProgram;
  }

  /** The items of a repeated field have no key, and all belong to that field. */
  at(key: string | undefined): Place {
    return key === undefined ? this : new Place(this.#pass, [...this.#path, key], this.#isForgiving);
  }

  holding(shape: Shape): Place {
    return shape.isForgiving ? new Place(this.#pass, this.#path, true) : this;
  }

  /** Reads text without noting anything. */
  peek(shape: Shape, text: string): unknown {
    return readScalar(shape, text, this.#pass.spellingOf(this.#path));
  }

  read(shape: Shape, text: string): unknown {
    const value = this.peek(shape, text);
    if (!(value instanceof Fault)) return value;
    // Not the text, of which a schema that coerces would make a guess.
    if (this.#isForgiving && value.text !== "character") return NaN;
    this.refuse(value);
    return text;
  }

  refuse(fault: Fault): void {
    this.#pass.faults.set(toName(this.#path), fault);
  }

  /** Says that this place, or one inside it, has a second reading. */
  doubt(objection: Objection): void {
    this.#pass.doubts.set(toName(this.#path), objection);
  }

  /** Says that this place has a second reading, and gives whether that one is due. */
  wasRefused(objection: Objection = "any"): boolean {
    this.doubt(objection);
    const { refused } = this.#pass;
    return refused.has("") || this.#path.some((_, i) => refused.has(toName(this.#path.slice(0, i + 1))));
  }

  /** For a first reading that is likely right: whether it stays although a field around this one was refused. */
  isSpared(): boolean {
    const name = toName(this.#path);
    if (this.#pass.refused.has(name)) return false;
    this.#pass.spared.add(name);
    return true;
  }

  /** Binds the items of a list, and notes under which index each was sent. */
  list<Row>(
    rows: readonly (readonly [index: string | undefined, row: Row])[],
    bind: (row: Row, place: Place, position: number) => unknown,
  ): unknown[] {
    const list = rows.map(([index, row], position) => bind(row, this.at(index), position));
    this.#pass.indexes.set(
      list,
      rows.map(([index]) => index),
    );
    return list;
  }
}
