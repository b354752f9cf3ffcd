import type { Router } from "@koa/router";
import { isMiddleware, type Route } from "../route.ts";
import { readLayers } from "./layers.ts";

/** The served layers that a router declared, whether it is served itself or nested in another. */
export function layersFrom(router: Router, served: readonly Route[]): Route[] {
  const own = readLayers(router);
  const isKnown = (route: Route): boolean =>
    route.router === router || route.nestings.some(({ child }) => child === router);
  const known = served.filter(isKnown);

  // `use(child.routes())` leaves no mark on the copies, so they are found as a run of layers like the child's.
  // The run is shorter than the child if routes were added to that after the nesting.
  const runs = served.map((route, i) => (isKnown(route) ? [] : runAt(served, i, own)));
  const longest = runs.reduce((most, run) => Math.max(most, run.length), 1);
  const whole = runs.filter((run) => run.length === longest);
  const certain = whole.filter((run) => run.length > 1 || isCertain(run[0]!, own[0]!));
  // One unnamed route below a prefix could be any router's. It counts only if there is nothing else.
  const isOnlyOne = known.length === 0 && whole.length === 1;
  return [...known, ...(isOnlyOne ? whole : certain).flat()];
}

function runAt(served: readonly Route[], start: number, own: readonly Route[]): Route[] {
  const run: Route[] = [];
  let mount: string | undefined;
  for (const original of own) {
    const route = served[start + run.length];
    if (!route || route.router !== served[start]!.router || !isAlike(route, original)) break;
    if (!isMiddleware(route) && route.pattern !== undefined) {
      const found = mountOf(route, original);
      if (found === undefined || found !== (mount ??= found)) break;
    }
    run.push(route);
  }
  return run;
}

/** Compares what nesting leaves as it is. */
function isAlike(route: Route, original: Route): boolean {
  return (
    route.handler === original.handler &&
    route.name === original.name &&
    route.layer.opts.prefix === original.layer.opts.prefix &&
    route.methods.join() === original.methods.join() &&
    (route.pattern !== undefined || route.layer.path === original.layer.path || isMiddleware(route))
  );
}

/** What nesting put before the path. A copy that got nothing shares its compiled expression with the original. */
function mountOf(route: Route, original: Route): string | undefined {
  if (route.path === original.path) return isCertain(route, original) ? "" : undefined;
  if (original.path === "/") return route.path.replace(/\/$/, "");
  return route.path.endsWith(original.path) ? route.path.slice(0, -original.path.length) : undefined;
}

function isCertain(route: Route, original: Route): boolean {
  return route.name !== undefined || route.layer.regexp === original.layer.regexp;
}
