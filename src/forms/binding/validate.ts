import type { StandardSchemaV1 } from "@standard-schema/spec";
import { distance } from "fastest-levenshtein";
import { isBlank, isContainer, toName, valueAt } from "../entries.ts";
import { type Shape, shapeAt } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import type { Binding } from "./bind.ts";
import { readScalar, type Spelling } from "./scalars.ts";

type Result = StandardSchemaV1.Result<unknown>;

/** How often a validator that names no types is run for one form. */
const MOST_ROUNDS = 60;

/** No schema wants this, so the message for it is what a wrong type sounds like. */
const WRONG_TYPE = Symbol("wrong type");

/** The search for the type of one field. */
interface Trial {
  readonly path: readonly string[];
  readonly untried: unknown[];
  readonly refused: { value: unknown; message: string }[];
}

/**
 * Validates the bound input. Where a field's type is unknown and the validator objects to it, the field's
 * other readings are tried in turn: a number, a boolean, a date, a list, nothing.
 */
export async function validate(schema: StandardSchemaV1, shape: Shape, binding: Binding): Promise<Result> {
  const { input } = binding;
  const trials = new Map<string, Trial>();
  for (let round = 1; ; round++) {
    const result = await schema["~standard"].validate(input);
    if (!result.issues || round === MOST_ROUNDS) return result;
    const objections = new Map(result.issues.map((issue) => [toName(pathOf(issue)), issue]));
    let hasChanged = false;
    for (const [name, issue] of objections) {
      const path = pathOf(issue);
      const parent = valueAt(input, path.slice(0, -1));
      if (path.length === 0 || !isContainer(parent) || shapeAt(shape, path)?.kind !== "unknown") continue;
      const key = path.at(-1)!;
      const value = Object.hasOwn(parent, key) ? parent[key] : undefined;
      const trial = trials.get(name) ?? {
        path,
        untried: readingsOf(value, binding.spellingOf(binding.nameOf(path))),
        refused: [],
      };
      trials.set(name, trial);
      if (trial.untried.length === 0 && value !== WRONG_TYPE) continue;
      trial.refused.push({ value, message: issue.message });
      const next = value === WRONG_TYPE ? likeliest(trial) : trial.untried.shift();
      if (next === undefined) delete parent[key];
      else
        Object.defineProperty(parent, key, {
          value: next,
          enumerable: true,
          writable: true,
          configurable: true,
        });
      hasChanged = true;
    }
    if (!hasChanged) return result;
  }
}

export function pathOf({ path = [] }: StandardSchemaV1.Issue): string[] {
  return path.map((step) => String(typeof step === "object" ? step.key : step));
}

function readingsOf(value: unknown, spelling: Spelling): unknown[] {
  if (value === undefined) return [false, [], {}, null, WRONG_TYPE];
  if (isBlank(value)) return [undefined, null, [], WRONG_TYPE];
  if (value instanceof Blob) return [[value], WRONG_TYPE];
  if (typeof value !== "string") return [];
  const readings = (["number", "bigint", "boolean", "date"] as const)
    .map((kind) => readScalar({ kind }, value, spelling))
    .filter((reading) => !(reading instanceof Fault) && reading !== value);
  return [...readings, [value], WRONG_TYPE];
}

/** Every reading failed. The one whose message is least like that for a wrong type had the right type. */
function likeliest({ refused }: Trial): unknown {
  const wrongType = refused.pop()!.message;
  const unlikeness = ({ message }: { message: string }): number =>
    distance(message.slice(0, 20), wrongType.slice(0, 20));
  return refused.reduce((best, each) => (unlikeness(each) > unlikeness(best) ? each : best)).value;
}
