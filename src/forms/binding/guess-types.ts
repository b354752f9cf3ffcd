import type { StandardSchemaV1 } from "@standard-schema/spec";
import { isBlank, isContainer, valueAt } from "../entries.ts";
import { toName } from "../names.ts";
import { shapeAt } from "../shapes/look-up.ts";
import type { Shape } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import { type Binding, pathOf } from "./bind.ts";
import { readScalar, type Spelling } from "./scalars.ts";

type Result = StandardSchemaV1.Result<unknown>;

/** How often a validator that names no types is run for one form. */
const MOST_ROUNDS = 60;

/** No form has a function for a value, so the message for this is what a wrong type sounds like. */
const WRONG_TYPE = (): void => {};

/**
 * For a validator that does not name its types. Where a field's type is unknown and the validator objects to it,
 * the field's other readings are tried in turn: a number, a boolean, a date, a list, nothing.
 */
export async function guessTypes(
  schema: StandardSchemaV1,
  shape: Shape,
  binding: Binding,
  first: Result,
): Promise<Result> {
  const { input } = binding;
  const trials = new Map<string, Trial>();
  let result = first;
  for (let round = 1; round < MOST_ROUNDS; round++) {
    // Reversed, so that each field keeps its first issue, which is the one about its type.
    const objections = new Map(result.issues?.toReversed().map((issue) => [toName(pathOf(issue)), issue]));
    for (const [name, issue] of objections) {
      const path = pathOf(issue);
      const parent = valueAt(input, path.slice(0, -1));
      if (
        trials.has(name) ||
        path.length === 0 ||
        !isContainer(parent) ||
        shapeAt(shape, path)?.kind !== "unknown"
      )
        continue;
      if (binding.isFromProgram && isBlankText(valueAt(input, path))) continue;
      trials.set(name, new Trial(parent, path.at(-1)!, binding.spellingOf(binding.sentPathOf(path))));
    }
    const changes = [...trials].filter(([name, trial]) => trial.advance(objections.get(name)?.message));
    if (changes.length === 0) return result;
    try {
      result = await schema["~standard"].validate(input);
    } catch {
      // Code in the schema took text for granted.
      break;
    }
  }
  return first;
}

/** The search for the type of one field. */
class Trial {
  readonly #parent: Record<string, unknown>;
  readonly #key: string;
  readonly #untried: unknown[];
  readonly #refused: { value: unknown; message: string }[] = [];
  #value: unknown;
  #isOver: boolean;

  constructor(parent: Record<string, unknown>, key: string, spelling: Spelling) {
    this.#parent = parent;
    this.#key = key;
    this.#value = valueAt(parent, [key]);
    this.#untried = [WRONG_TYPE, ...readingsOf(this.#value, spelling)];
    this.#isOver = this.#untried.length === 1;
  }

  /** Takes the validator's objection to the current reading, if it had one. Gives whether the input has changed. */
  advance(message: string | undefined): boolean {
    if (this.#isOver) return false;
    if (message === undefined) {
      // A field that takes anything has no type to find, and another reading would only slip past its rule.
      return this.#value === WRONG_TYPE && this.#endWith(this.#refused[0]!.value);
    }
    this.#refused.push({ value: this.#value, message });
    return this.#untried.length > 0 ? this.#put(this.#untried.shift()) : this.#endWith(this.#likeliest());
  }

  /** Every reading failed. The one whose message parts soonest from that for a wrong type had the right type. */
  #likeliest(): unknown {
    const [wrongType] = this.#refused.splice(1, 1);
    const likeness = ({ message }: { message: string }): number => {
      const parting = message.split("").findIndex((char, i) => char !== wrongType!.message[i]);
      return parting === -1 ? Infinity : parting;
    };
    return this.#refused.reduce((best, each) => (likeness(each) < likeness(best) ? each : best)).value;
  }

  #endWith(value: unknown): true {
    this.#isOver = true;
    return this.#put(value);
  }

  #put(value: unknown): true {
    this.#value = value;
    if (value === undefined) delete this.#parent[this.#key];
    else this.#parent[this.#key] = value;
    return true;
  }
}

function isBlankText(value: unknown): boolean {
  return typeof value === "string" && isBlank(value);
}

function readingsOf(value: unknown, spelling: Spelling): unknown[] {
  if (value === undefined) return [false, [], {}, null];
  if (isBlank(value)) return [undefined, null, []];
  if (value instanceof Blob) return [[value]];
  if (typeof value !== "string") return [];
  const readings = (["number", "bigint", "boolean", "date"] as const)
    .map((kind) => readScalar({ kind }, value, spelling))
    .filter((reading) => !(reading instanceof Fault) && reading !== value);
  return [...readings, [value]];
}
