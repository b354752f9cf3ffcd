import { isDeepStrictEqual } from "node:util";
import type { Router } from "@koa/router";
import { isMiddleware, type Route, type Step } from "../route.ts";
import { isParamLoader, originsOf, readLayers } from "./layers.ts";

interface Found {
  readonly certain: readonly Route[];
  /** Lone unnamed routes below a prefix. Nothing tells a copy from such a route of any other router. */
  readonly possible: readonly Route[];
}

/** The served layers that some routers declared, whether they are served themselves or nested in others. */
export function layersFrom(routers: readonly Router[], served: readonly Route[]): Route[] {
  const found = [...new Set(routers)].map((router) => find(router, served));
  const missing = found.filter(({ certain, possible }) => certain.length === 0 && possible.length > 0);
  // Each router is served somewhere. So possible copies count if there are only enough for those not found otherwise.
  const areCopies = (routes: readonly Route[]): boolean =>
    routes.length <= missing.filter(({ possible }) => possible.every((each) => routes.includes(each))).length;
  return found.flatMap(({ certain, possible }) =>
    areCopies(possible) ? [...certain, ...possible] : certain,
  );
}

function find(router: Router, served: readonly Route[]): Found {
  const own = readLayers(router);
  const isKnown = (route: Route): boolean =>
    route.router === router || originsOf(route.layer).includes(router);

  // A plain router's `use(child.routes())` leaves no mark on the copies, so they are found as a run of layers like
  // the child's. The run is shorter than the child if routes were added to that after the nesting.
  const runs = served.map((route, i) => (isKnown(route) ? [] : runAt(served, i, own)));
  const longest = runs.reduce((most, run) => Math.max(most, run.length), 1);
  const isCopy = (run: Route[]): boolean =>
    (run.length > 1 && run.length === longest) || run.some((route, i) => isCertain(route, own[i]!));
  return {
    certain: [...served.filter(isKnown), ...runs.filter(isCopy).flat()],
    possible: longest > 1 ? [] : runs.filter((run) => !isCopy(run)).flat(),
  };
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
    isDeepStrictEqual(stepsOf(route), stepsOf(original)) &&
    route.name === original.name &&
    route.layer.opts.prefix === original.layer.opts.prefix &&
    route.methods.join() === original.methods.join() &&
    (route.pattern !== undefined || route.layer.path === original.layer.path || isMiddleware(route))
  );
}

/** Without the `param()` loaders, which a parent adds to its copies. */
function stepsOf({ stack }: Route): Step[] {
  return stack.filter((step) => !isParamLoader(step));
}

/** What nesting put before the path. A copy that got nothing shares its compiled expression with the original. */
function mountOf(route: Route, original: Route): string | undefined {
  // The router puts a mount path in the place of "/", and so a slash at its end shows only in the other routes.
  const trimmed = (mount: string): string => mount.replace(/\/+$/, "");
  if (original.path === "/") return trimmed(route.path);
  if (route.path === original.path) return isCertain(route, original) ? "" : undefined;
  return route.path.endsWith(original.path) ? trimmed(route.path.slice(0, -original.path.length)) : undefined;
}

function isCertain(route: Route, original: Route): boolean {
  return route.name !== undefined || route.layer.regexp === original.layer.regexp;
}
