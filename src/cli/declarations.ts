import { readFrames } from "../dev/frames.ts";
import { watchRoutes } from "../routes/koa-router/watch.ts";
import type { Route } from "../routes/route.ts";
import { type Place, toPlace } from "./place.ts";

/** One call that added a route to a router. */
export interface Declaration {
  /** As it stands in the router that declared it. */
  readonly route: Route;
  readonly place: Place;
}

export interface Declarations {
  readonly all: readonly Declaration[];
  /** Also for the copy that nesting makes of a route. */
  of(route: Route): Declaration | undefined;
}

/** Notes where each route is declared from now on. */
export function recordDeclarations(): Declarations {
  const all: Declaration[] = [];
  Error.stackTraceLimit = 30;
  const of = watchRoutes((route) => {
    const frame = readFrames(new Error().stack!).find(({ isOwn }) => isOwn);
    const declaration = { route, place: frame ? toPlace(frame.file, frame.line) : {} };
    all.push(declaration);
    return declaration;
  });
  return { all, of };
}
