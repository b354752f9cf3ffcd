import { WaymarkError } from "../base/errors.ts";
import type { Setup } from "./load-app.ts";
import type { Finding, Place } from "./place.ts";

/** Runs one of Waymark's own checks, and gives what it would have stopped the app with. */
export function findingsOf(check: () => unknown, place: Place = {}): Finding[] {
  try {
    check();
    return [];
  } catch (error) {
    if (!(error instanceof WaymarkError)) throw error;
    return [{ code: error.code, message: error.message, ...place }];
  }
}

/** For source that may belong to any of an app's calls of `waymark()`: it is wrong only if it is wrong for all. */
export function findingsOfAll(
  setups: readonly Setup[],
  check: (setup: Setup) => unknown,
  place: Place,
): Finding[] {
  const each = setups.map((setup) => findingsOf(() => check(setup), place));
  return each.every((findings) => findings.length > 0) ? each[0]! : [];
}
