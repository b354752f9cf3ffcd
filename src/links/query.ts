import { quote } from "../base/error-wording.ts";
import { LinkError } from "../base/errors.ts";
import { entriesOfRecord } from "../base/overlay.ts";
import { toText } from "./values.ts";

export type Entry = readonly [key: string, value: unknown];

/** `?a=1&a=2`, or nothing when no value is left. */
export function toSearch(query: object | undefined): string {
  return query == null ? "" : withMark(toSearchParams(entriesOf(query)));
}

/** The same query with some keys set or, for an absent value, removed. The others keep their places. */
export function changeSearch(search: string, changes: object): string {
  const entries = entriesOf(changes);
  const changed = new Set(entries.map(([key]) => key));
  const values = toSearchParams(entries);
  const result = new URLSearchParams();
  for (const [key, value] of [...new URLSearchParams(search), ...values]) {
    if (!changed.has(key)) result.append(key, value);
    else if (!result.has(key)) for (const each of values.getAll(key)) result.append(key, each);
  }
  return withMark(result);
}

/** Whether a page's search has every value of a link's. It may have more, such as a page number. */
export function holdsSearch(page: string, link: string): boolean {
  if (link === "") return true;
  const values = new URLSearchParams(page);
  return [...new URLSearchParams(link)].every(([key, value]) => values.has(key, value));
}

export function toHash(hash: string | undefined): string {
  return hash == null || hash === "" ? "" : `#${encodeURIComponent(checked("The hash", hash))}`;
}

export function toSearchParams(entries: readonly Entry[]): URLSearchParams {
  const result = new URLSearchParams();
  for (const [key, values] of entries) {
    for (const value of Array.isArray(values) ? values : [values]) {
      if (value != null)
        result.append(checked("A query key", key), checked(`The query value "${key}"`, value));
    }
  }
  return result;
}

export function entriesOf(query: object): Entry[] {
  if (typeof query === "object") {
    const entries = Symbol.iterator in query ? [...(query as Iterable<Entry>)] : entriesOfRecord(query);
    if (entries.every(Array.isArray)) return entries;
  }
  throw new LinkError(
    "invalid-value",
    `The query is ${quote(query)}. Use an object, a list of pairs or a URLSearchParams.`,
  );
}

function checked(what: string, value: unknown): string {
  const text = typeof value === "boolean" ? `${value}` : toText(value);
  if (text !== undefined) return text;
  throw new LinkError(
    "invalid-value",
    `${what} is ${quote(value)}. Use text, a finite number, a bigint or a boolean.`,
  );
}

export function withMark(params: URLSearchParams): string {
  return params.size === 0 ? "" : `?${params}`;
}
