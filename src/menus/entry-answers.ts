import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { after, attempt, type MaybeAsync } from "../base/maybe-async.ts";
import type { Gate } from "../guards/gate.ts";
import type { Check } from "../guards/rule.ts";
import type { Address } from "../links/create-links.ts";
import type { Branch, Expansion } from "./expand.ts";
import type { MenuInput } from "./menu-types.ts";

/** Who is looking at a menu, and on which page. */
export interface MenuReader extends Expansion {
  readonly gate: Gate;
  readonly prefix: string;
  readonly page: Address;
}

/** What an entry's guards and functions say for one user. A function that throws is reported, and says nothing. */
export class EntryAnswers {
  readonly #reader: MenuReader;
  /** The title and the tree both ask an entry's condition, which should run once. */
  #conditions: Map<Branch, MaybeAsync<unknown>> | undefined;
  /** Neighbours with the same guards share one list of checks. */
  #lastChecks: readonly Check[] | undefined;
  #lastVerdict: MaybeAsync<boolean> = false;

  constructor(reader: MenuReader) {
    this.#reader = reader;
  }

  mayEnter({ destination }: Branch): MaybeAsync<boolean> {
    if (!destination) return false;
    const { checks } = destination;
    if (checks !== this.#lastChecks) {
      const verdict = this.#reader.gate.decideAll(checks);
      this.#lastVerdict =
        verdict instanceof Promise ? verdict.then(({ allowed }) => allowed) : verdict.allowed;
      this.#lastChecks = checks;
    }
    return this.#lastVerdict;
  }

  holds(branch: Branch): MaybeAsync<unknown> {
    if (!branch.entry.when) return true;
    this.#conditions ??= new Map();
    if (!this.#conditions.has(branch)) this.#conditions.set(branch, this.#call(branch.entry.when));
    return this.#conditions.get(branch);
  }

  caption({ entry: { caption } }: Branch): string | undefined {
    if (typeof caption === "string") return caption;
    try {
      return toCaption(caption(this.#reader.input));
    } catch (error) {
      this.#reader.report(error);
    }
  }

  badge({ entry: { badge } }: Branch): MaybeAsync<string | undefined> {
    if (!badge) return undefined;
    return after(typeof badge === "function" ? this.#call(badge) : badge, (value) =>
      value ? `${value}` : undefined,
    );
  }

  #call<T>(appFunction: (input: MenuInput) => T | PromiseLike<T>): MaybeAsync<T | undefined> {
    return attempt<T | undefined>(
      () => appFunction(this.#reader.input),
      (error) => void this.#reader.report(error),
    );
  }
}

/** Captions often come from stored data, which the types cannot vouch for. */
function toCaption(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return `${value}`;
  if (value instanceof Promise) value.catch(() => {});
  throw new WaymarkError(
    "invalid-menu",
    `A menu entry's caption gave ${quote(value)}. Give text, and use a factory where that has to be awaited.`,
  );
}
