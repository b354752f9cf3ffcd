import type { Declared } from "../menus/declared.ts";
import type { MenuEntry } from "../menus/menu-types.ts";
import { planMenu, startUpPlanner } from "../menus/plan.ts";
import { findingsOf } from "./findings-of.ts";
import type { Setup } from "./load-app.ts";
import type { Finding, Place } from "./place.ts";
import { search, type Source } from "./sources.ts";

/** Plans each entry alone, so that one mistake does not hide the next. Factories need a user, and are not run. */
export function checkMenu({ options, resolver, placement }: Setup, sources: readonly Source[]): Finding[] {
  const planner = startUpPlanner(resolver, placement, options.defaults !== undefined);
  const placeOf = entryFinder(sources);
  const check = (given: MenuEntry, above: unknown[]): Finding[] => {
    if (!given || typeof given === "function") return [];
    if (above.includes(given)) return findingsOf(() => planMenu(planner, given, above));
    if (Array.isArray(given)) return given.flatMap((each: MenuEntry) => check(each, [...above, given]));
    const entry = given as Declared;
    const alone = (entry.entries ? { ...entry, entries: [] } : entry) as MenuEntry;
    return [
      ...findingsOf(() => planMenu(planner, alone, above), placeOf(entry)),
      ...check(entry.entries, [...above, entry]),
    ];
  };
  return check(options.menu, []);
}

/** Data has no stack trace, so an entry is found by its text. The nth entry with a text takes the nth match. */
function entryFinder(sources: readonly Source[]): (entry: Declared) => Place {
  const keys = ["name", "to", "href", "caption"] as const;
  const written = keys.map((key) => search(sources, new RegExp(`\\b${key}["']?:\\s*(["'\`])(.*?)\\1`, "g")));
  const seen = new Map<string, number>();
  return (entry) => {
    const places = keys.flatMap((key, i) => {
      const matches = written[i]!.filter(({ value }) => value === entry[key]);
      if (matches.length === 0) return [];
      const text = `${key} ${matches[0]!.value}`;
      const nth = seen.get(text) ?? 0;
      seen.set(text, nth + 1);
      return (matches[nth] ?? matches[0]!).place;
    });
    return places[0] ?? {};
  };
}
