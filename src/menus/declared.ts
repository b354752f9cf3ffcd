import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { findUnknownKey } from "../base/unknown-options.ts";
import { ruleOf } from "../guards/rule.ts";
import type { Values } from "../links/compile-path.ts";
import type { Query, UnnamedTarget } from "../links/link-types.ts";
import type { Captioned, MenuEntry } from "./menu-types.ts";

const KEYS = [
  "caption",
  "to",
  "params",
  "query",
  "hash",
  "href",
  "name",
  "entries",
  "badge",
  "when",
] as const;

/** Any entry that is an object. */
export interface Declared extends Captioned {
  name?: string;
  entries?: readonly MenuEntry[];
  href?: string;
  to?: string | UnnamedTarget;
  params?: Values;
  query?: Query;
  hash?: string;
}

/** What is wrong with an entry, as the end of a sentence. `names` are those of the menus before it. */
export function faultOf(entry: Declared, names: ReadonlySet<string>): string | undefined {
  const { caption, to, href, entries, name, when } = entry;
  if (typeof caption !== "string" && typeof caption !== "function")
    return `needs a caption, but is ${quote(entry)}`;
  const unknown = findUnknownKey(entry, KEYS);
  if (unknown?.key === "guard" || unknown?.key === "guards")
    return `has the key "${unknown.key}". It follows its route's guards; for one more, use when: ({ ask }) => ask(guard)`;
  if (unknown) return `has the unknown key ${quote(unknown.key)}. ${unknown.advice}`;
  if (to === undefined && href === undefined && entries === undefined)
    return `needs "to" for a route, "href" for another site, or "entries"`;
  if (href !== undefined && (to !== undefined || !/^(https?:\/\/|mailto:|tel:)/i.test(href)))
    return `has the href ${quote(href)}. Use an http, https, mailto or tel URL, or else "to"`;
  if (when !== undefined && (typeof when !== "function" || ruleOf(when)))
    return `has when: ${quote(when)}. Use a function, such as ({ state }) => state.user or ({ ask }) => ask(guard)`;
  if (entries === undefined && name === undefined) return undefined;
  if (typeof name !== "string" || !/^\S+$/.test(name))
    return `needs a name without spaces, for the id of its element`;
  return names.has(name) ? `repeats the name ${quote(name)}. Names are ids: rename one` : undefined;
}

export function invalid(here: readonly unknown[], fault: string): WaymarkError {
  return new WaymarkError("invalid-menu", `${placeOf(here)} ${fault}${/[.?]$/.test(fault) ? "" : "."}`);
}

/** `The menu entry staff › "Reports"`. */
export function placeOf(here: readonly unknown[]): string {
  const steps = here.flatMap((each) => {
    if (Array.isArray(each)) return [];
    if (typeof each === "function") return `${each.name || "factory"}()`;
    const { name, caption, to } = each as Declared;
    return name ?? quote(typeof caption === "string" ? caption : (to ?? "?"));
  });
  return `The menu entry ${steps.join(" › ")}`.trim();
}
