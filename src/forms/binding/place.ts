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
  /** Whether blank text is a value, as in a program's JSON, and not a field that was left empty. */
  readonly keepsBlanks: boolean;
  /** The fields whose first reading the validator has refused. */
  readonly refused: ReadonlySet<string>;
  /** The fields that have a second reading. */
  readonly doubts: Map<string, Objection>;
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

  get keepsBlanks(): boolean {
    return this.#pass.keepsBlanks;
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

  /** Says that this place has a second reading, and gives whether that one is due. */
  wasRefused(objection: Objection = "any"): boolean {
    this.#pass.doubts.set(toName(this.#path), objection);
    const { refused } = this.#pass;
    return refused.has("") || this.#path.some((_, i) => refused.has(toName(this.#path.slice(0, i + 1))));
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
