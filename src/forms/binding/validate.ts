import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { Entries } from "../entries.ts";
import { isReadExactly } from "../shapes/read-shape.ts";
import type { Shape } from "../shapes/shape.ts";
import { Binding } from "./bind.ts";
import { guessTypes } from "./guess-types.ts";
import type { SpellingOf } from "./place.ts";

export interface Validated {
  /** Its faults count as errors too, whatever the result says. */
  readonly binding: Binding;
  readonly result: StandardSchemaV1.Result<unknown>;
}

/** A validator may stop at its first issue, so a pass can bring further ones to light. */
const MOST_PASSES = 5;

/**
 * Binds what was sent and validates it. It needs no request. Some fields have two readings, such as text for
 * `z.preprocess()`, and take the second only if the validator refuses the first.
 */
export async function validate(
  schema: StandardSchemaV1,
  shape: Shape,
  sent: Entries,
  spellingOf: SpellingOf,
): Promise<Validated> {
  let binding = new Binding(shape, sent, spellingOf);
  let result = await schema["~standard"].validate(binding.input);
  let refused: string[] = [];
  for (let pass = 1; pass < MOST_PASSES; pass++) {
    const doubted = binding.doubtedBy(result.issues ?? []);
    if (doubted.length === 0) break;
    refused = [...refused, ...doubted];
    const next = new Binding(shape, sent, spellingOf, new Set(refused));
    try {
      result = await schema["~standard"].validate(next.input);
    } catch (error) {
      // Code in the schema took text for granted.
      if (error instanceof TypeError) break;
      throw error;
    }
    binding = next;
  }
  if (result.issues && !isReadExactly(schema)) result = await guessTypes(schema, shape, binding, result);
  return { binding, result };
}
