import { isDeepStrictEqual } from "node:util";
import { quote, suggest } from "../base/error-wording.ts";
import { LinkError } from "../base/errors.ts";
import type { Route } from "../routes/route.ts";
import { changeSearch, entriesOf, type Entry, toSearchParams, withMark } from "./query.ts";
import { cannotLink } from "./values.ts";

/** Holds a `QueryReader` on the middleware that `query()` makes. */
export const READER = Symbol.for("koa-waymark.query");

/** What links know of a route's declared query. */
export interface QueryReader {
  /** Undefined if the schema takes any key, or does not tell which. */
  readonly keys: readonly string[] | undefined;
  /** The values that a handler would get, to be compared and never handed to the app. */
  read(search: URLSearchParams): object;
  /** The key under which a form says how it has spelled this one's value. */
  noteOn(key: string): string;
}

/** Writes and compares queries for a route that has declared its own. */
export class DeclaredQuery {
  readonly #route: Route;
  readonly #readers: readonly QueryReader[];
  readonly #keys: readonly string[] | undefined;

  static of(route: Route): DeclaredQuery | undefined {
    const readers = route.stack.flatMap((step) => (step as { [READER]?: QueryReader })[READER] ?? []);
    return readers.length === 0 ? undefined : new DeclaredQuery(route, readers);
  }

  private constructor(route: Route, readers: readonly QueryReader[]) {
    this.#route = route;
    this.#readers = readers;
    this.#keys = readers.every(({ keys }) => keys) ? readers.flatMap(({ keys }) => keys!) : undefined;
  }

  /**
   * `?sort=date`, without the defaults.
   * @throws LinkError for a key that the route does not declare.
   */
  searchFor(query: object): string {
    return this.#withoutDefaults(this.#write(query));
  }

  /** A page's search with some values changed, and without the defaults. */
  changed(search: string, changes: object): string {
    const entries = entriesOf(changes).map((entry) =>
      this.#keys?.includes(entry[0]) ? written(entry) : entry,
    );
    return this.#withoutDefaults(this.#merge(search, entries));
  }

  /** Leaves out each declared value that makes no difference to the handler. */
  #withoutDefaults(search: URLSearchParams): string {
    let kept = search;
    if (kept.size === 0) return "";
    const values = this.#read(kept);
    for (const key of new Set(kept.keys())) {
      if (!(this.#keys?.includes(key) ?? values.some((each) => key in each))) continue;
      const shorter = new URLSearchParams(kept);
      shorter.delete(key);
      if (isDeepStrictEqual(this.#read(shorter), values)) kept = shorter;
    }
    return withMark(kept);
  }

  /** Whether a page with this search has all the values of a link, be they written out or defaults. */
  isHeldBy(search: string, query: object): boolean {
    const merged = this.#merge(search, [...this.#write(query)]);
    return isDeepStrictEqual(this.#read(merged), this.#read(new URLSearchParams(search)));
  }

  /** Whether a key has a default, and this text gives another value. */
  overridesDefault(key: string, text: string): boolean {
    const defaults = this.#read(new URLSearchParams());
    if (defaults.every((values) => Reflect.get(values, key) == null)) return false;
    return !isDeepStrictEqual(this.#read(new URLSearchParams([[key, text]])), defaults);
  }

  /** A form's note on how it spelled a value does not hold for the value that replaces it. */
  #merge(search: string, changes: readonly Entry[]): URLSearchParams {
    const notes = changes.flatMap(([key]) => this.#readers.map((reader) => [reader.noteOn(key), null]));
    return new URLSearchParams(changeSearch(search, [...changes, ...notes]));
  }

  #read(search: URLSearchParams): object[] {
    return this.#readers.map((reader) => reader.read(search));
  }

  #write(query: object): URLSearchParams {
    const entries = entriesOf(query).map(([key, value]) => {
      if (this.#keys && !this.#keys.includes(key)) {
        throw new LinkError(
          "invalid-value",
          `${cannotLink(this.#route)}: its query has no key ${quote(key)}. ${suggest(`${key}`, this.#keys)}`,
        );
      }
      return written([key, value]);
    });
    return toSearchParams(entries);
  }
}

/** An empty list has to be written, or it would be read as the default. */
function written([key, value]: Entry): Entry {
  return [key, Array.isArray(value) && value.length === 0 ? "" : [value].flat().map(spelled)];
}

/** Dates are written as ISO 8601, and midnight UTC as the day alone. */
function spelled(value: unknown): unknown {
  return value instanceof Date ? (value.toJSON()?.replace("T00:00:00.000Z", "") ?? value) : value;
}
