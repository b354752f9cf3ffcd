import type { StandardSchemaV1 } from "@standard-schema/spec";
import { type Entries, isContainer, valueAt } from "../entries.ts";
import { toName } from "../names.ts";
import type { Shape } from "../shapes/shape.ts";
import type { Fault } from "../texts.ts";
import { bindJson } from "./bind-json.ts";
import { type Pass, Place, type SpellingOf } from "./place.ts";

/** What Zod, Valibot and ArkType add to an issue. */
interface Issue extends StandardSchemaV1.Issue {
  readonly code?: string;
  readonly kind?: string;
}

/** What was sent, as the input of a schema. */
export class Binding {
  readonly input: unknown;
  /** What could not be read, by field. */
  readonly faults: ReadonlyMap<string, Fault>;
  readonly spellingOf: SpellingOf;
  readonly isFromProgram: boolean;
  readonly #pass: Pass;

  /** `refused` names the fields that take their second reading. */
  constructor(shape: Shape, sent: Entries, spellingOf: SpellingOf, refused: ReadonlySet<string> = new Set()) {
    this.isFromProgram = sent.isFromProgram;
    this.#pass = {
      spellingOf,
      isFromProgram: this.isFromProgram,
      refused,
      doubts: new Map(),
      spared: new Set(),
      faults: new Map(),
      indexes: new WeakMap(),
    };
    this.faults = this.#pass.faults;
    this.spellingOf = spellingOf;
    this.input = bindJson({ ...shape, isOptional: false, isNullable: false }, sent, new Place(this.#pass));
  }

  /** The field that a path in the input was sent as. */
  nameOf(path: readonly string[]): string {
    return toName(this.sentPathOf(path));
  }

  sentPathOf(path: readonly string[]): string[] {
    let parent = this.input;
    return path.flatMap((key) => {
      const indexes = isContainer(parent) ? this.#pass.indexes.get(parent) : undefined;
      parent = valueAt(parent, [key]);
      return indexes && key in indexes ? (indexes[Number(key)] ?? []) : key;
    });
  }

  /** The fields to which these issues or the faults object, and which have a second reading. For each, the nearest. */
  doubtedBy(issues: readonly Issue[]): string[] {
    const { doubts, refused, spared } = this.#pass;
    const named = issues.flatMap((issue) => {
      const path = pathOf(issue);
      // Where the app's function has made a list of text, the issue is about its work and not about the input.
      const isAboutType = isTypeIssue(issue) && isContainer(valueAt(this.input, path.slice(0, -1)));
      const sentPath = this.sentPathOf(path);
      const names = [...sentPath.map((_, i) => toName(sentPath.slice(0, sentPath.length - i))), ""];
      return names.find((name) => doubts.get(name) === "any" || (isAboutType && doubts.has(name))) ?? [];
    });
    const faulty = this.faults.keys().filter((name) => doubts.get(name) === "any");
    const due = [...named, ...faulty].filter((name) => !refused.has(name));
    return due.length === 0 && issues.length > 0 ? [...spared] : due;
  }
}

export function pathOf({ path = [] }: StandardSchemaV1.Issue): string[] {
  return Array.from(path, (step) => String(typeof step === "object" ? step.key : step));
}

function isTypeIssue({ code = "", kind }: Issue): boolean {
  return kind === "schema" || code === "union" || /^invalid_(type|value|union)$/.test(code);
}
