import type { StandardSchemaV1 } from "@standard-schema/spec";
import { BoundedCache } from "../../base/bounded-cache.ts";
import { quote } from "../../base/error-wording.ts";
import { WaymarkError } from "../../base/errors.ts";
import { isPending } from "../../base/maybe-async.ts";
import { toLocale } from "../../messages/locales.ts";
import { markName, MOST_LOCALES } from "../marks.ts";
import { childOf, isSingleValue, keysOf } from "../shapes/look-up.ts";
import { readShape } from "../shapes/read-shape.ts";
import type { Shape } from "../shapes/shape.ts";
import { MACHINE } from "./numbers.ts";
import { readingsOf } from "./query-values.ts";
import type { Spelling } from "./scalars.ts";

type Result = StandardSchemaV1.Result<unknown>;

/** How many keys are read for a schema that does not list its own. Each bad one costs a run of the validator. */
const MOST_UNLISTED_KEYS = 50;

/** How many keys' readings are kept for links. It is more than one query can have. */
const MOST_KEPT = 2 * MOST_UNLISTED_KEYS;

type ReadKey = (key: string, texts: readonly string[], locale: string) => unknown[];

/** Reads a query by a schema, and never fails for what the query holds. */
export class QuerySchema {
  readonly keys: readonly string[] | undefined;
  readonly #schema: StandardSchemaV1;
  readonly #shape: Shape;
  readonly #defaults: Record<string, unknown>;
  readonly #kept = new BoundedCache<string, unknown[]>(MOST_KEPT);

  /** @throws WaymarkError for a schema that some query could not satisfy, or that no query can fill. */
  constructor(schema: StandardSchemaV1) {
    this.#schema = schema;
    const shape = (this.#shape = readShape(schema));
    const keys = keysOf(shape);
    this.keys = keys.length === 0 || ("rest" in shape && shape.rest) ? undefined : keys;

    const nested = keys.find((key) => !isFlat(childOf(shape, key)!));
    if (nested !== undefined)
      throw invalid(`holds single values and lists of them, but ${quote(nested)} is neither`);
    const result = this.#validate({});
    if (result.issues) throw withoutDefaults(result.issues);
    this.#defaults = Object(result.value);
  }

  /** The values for a handler. */
  readRequest(search: URLSearchParams, timeZone: string | undefined): object {
    return this.#valuesOf(
      this.#fieldsOf(search, (key, texts, locale) =>
        this.#readingsOf(key, texts, { locale, isCertain: true, timeZone }),
      ),
    );
  }

  /** The values for links to compare. Each link of a page asks about much the same query, so its texts are read once. */
  read(search: URLSearchParams): object {
    const readKey: ReadKey = (key, texts, locale) =>
      this.#kept
        .ensure(JSON.stringify([key, locale, texts]), () =>
          this.#readingsOf(key, texts, { locale, isCertain: true, timeZone: undefined }),
        )
        .map(copyOf);
    return this.#valuesOf(this.#fieldsOf(search, readKey));
  }

  /** A form notes the locale of a number or a date in the URL, so that URL too means the same to everyone. */
  noteOn(key: string): string {
    return markName("locale", key);
  }

  /** Each value that the schema refuses is read in its next possible way, and in the end left out. */
  #valuesOf(fields: Map<string, unknown[]>): object {
    for (;;) {
      const result = this.#try(fields);
      if (!result.issues) return result.value as object;
      const blamed = new Set(
        result.issues.flatMap((issue) => keyOf(issue) ?? []).filter((key) => fields.has(key)),
      );
      for (const key of blamed.size > 0 ? blamed : [this.#suspect(fields)]) {
        const readings = fields.get(key)!.slice(1);
        if (readings.length > 0) fields.set(key, readings);
        else fields.delete(key);
      }
    }
  }

  /** The possible readings of each field that was sent, the likeliest first. */
  #fieldsOf(search: URLSearchParams, readKey: ReadKey): Map<string, unknown[]> {
    const fields = new Map<string, unknown[]>();
    const locales = new Set<string>();
    for (const key of this.keys ?? [...new Set(search.keys())].slice(0, MOST_UNLISTED_KEYS)) {
      const texts = search.getAll(key);
      if (texts.length === 0 || !childOf(this.#shape, key)) continue;
      const marked = search.get(this.noteOn(key));
      if (marked && locales.size < MOST_LOCALES) locales.add(marked);
      if (marked && !locales.has(marked)) continue;
      const readings = readKey(key, texts, (marked && toLocale(marked)) || MACHINE);
      if (readings.length > 0) fields.set(key, readings);
    }
    return fields;
  }

  #readingsOf(key: string, texts: readonly string[], spelling: Spelling): unknown[] {
    const shape = childOf(this.#shape, key)!;
    const readings = readingsOf(shape, texts, spelling);
    const isUntoldList = shape.kind === "unknown" && Array.isArray(this.#defaults[key]);
    return isUntoldList && texts.join() === "" ? [...readings, []] : readings;
  }

  /** For an objection that names no field that was sent: the last one without which there is none. */
  #suspect(fields: Map<string, unknown[]>): string {
    if (fields.size === 0) throw invalid("has stopped accepting an object without fields");
    const keys = [...fields.keys()];
    const without = (key: string) => new Map([...fields].filter(([other]) => other !== key));
    return keys.findLast((key) => !this.#try(without(key)).issues) ?? keys.at(-1)!;
  }

  #try(fields: Map<string, unknown[]>): Result {
    const input = Object.fromEntries([...fields].map(([key, [reading]]) => [key, reading]));
    try {
      return this.#validate(input);
    } catch (error) {
      // A transformation such as JSON.parse refuses by throwing.
      if (fields.size === 0 || error instanceof WaymarkError) throw error;
      return { issues: [] };
    }
  }

  #validate(input: object): Result {
    const result = this.#schema["~standard"].validate(input);
    if (!isPending(result)) return result;
    Promise.resolve(result).catch(() => {});
    if (threwInZod(this.#schema, input)) return { issues: [] };
    throw invalid(
      "cannot be async, since links are made at once. Look records up in a guard or in the handler",
    );
  }
}

/** Zod gives a promise for a function that threw, as it does for an async rule. Its own `parse` tells them apart. */
function threwInZod(schema: StandardSchemaV1 & { parse?(input: unknown): unknown }, input: object): boolean {
  try {
    if (schema["~standard"].vendor === "zod") schema.parse?.(input);
    return false;
  } catch (error) {
    return !`${error}`.includes("parseAsync");
  }
}

/** A function in the schema may change the list or the date that it is given. */
function copyOf(reading: unknown): unknown {
  if (Array.isArray(reading)) return reading.map(copyOf);
  return reading instanceof Date ? new Date(reading) : reading;
}

function isFlat(shape: Shape): boolean {
  if (shape.kind === "union") return shape.options.every(isFlat);
  const value = shape.kind === "list" ? shape.item() : shape;
  return value.kind === "unknown" || (isSingleValue(value) && value.kind !== "file");
}

function keyOf({ path }: StandardSchemaV1.Issue): string | undefined {
  const step = path?.[0];
  return step === undefined ? undefined : String(typeof step === "object" ? step.key : step);
}

function withoutDefaults(issues: readonly StandardSchemaV1.Issue[]): WaymarkError {
  const fields = [...new Set(issues.flatMap((issue) => keyOf(issue) ?? []))].map(quote).join(", ");
  return invalid(
    fields
      ? `needs a value to fall back to for each field. Make ${fields} optional, or give a default`
      : `must accept an object without fields, but says ${quote(issues[0]?.message)}`,
  );
}

function invalid(fault: string): WaymarkError {
  return new WaymarkError("invalid-query", `A query's schema ${fault}.`);
}
