import type { Layer, Router } from "@koa/router";
import type { Context, Next } from "koa";
import { type Dispatch, dispatchOver, fixedPathOf, routedPath, withStack } from "./koa-router/serve.ts";
import { isMiddleware, isServedAt, type Route, type Routing, type Step } from "./route.ts";
import type { RouteTable } from "./table.ts";

export type { Dispatch };

/** Gives the functions that a layer runs. They can ask how the layer's router saw the request. */
export type StackOf = (route: Route, routingOf: (ctx: Context) => Routing) => Step[];

export interface TableDispatch extends Dispatch {
  /** The copies of the layers that are served. */
  readonly layers: readonly Layer[];
}

/**
 * Serves the table through the routers' own dispatch, with two changes: only the layers that the index
 * offers are tried, and each runs the functions that `stackOf` gives. The app's routers stay untouched.
 */
export function createDispatch(table: RouteTable, stackOf: StackOf): TableDispatch {
  // One key for each table, since a route of one `waymark()` may hand the request to another.
  const ROUTING: unique symbol = Symbol("routing");
  type Routed = Context & { [ROUTING]?: Routing };
  const routingOf = (ctx: Routed): Routing => ctx[ROUTING]!;

  const layers = table.layers.map((route) => withStack(route, stackOf(route, routingOf)));
  const places = new Map(table.routers.map((router, place) => [router, place]));

  const serve = (router: Router, host: string | undefined): Dispatch =>
    dispatchOver(router, (path) => {
      const offered: Layer[] = [];
      for (const route of table.candidates(path))
        if (route.router === router && isServedAt(route, host)) offered.push(layers[route.position]!);
      return offered;
    });
  const forAnyHost = table.routers.map((router) => serve(router, undefined));

  // The last router is always asked, because it may listen for requests that nothing matched.
  const last = table.routers.length - 1;
  const hasFixedPaths = table.routers.some(fixedPathOf);
  const nextPlace = (ctx: Context, from: number): number => {
    if (hasFixedPaths || from === last) return from;
    for (const route of table.candidates(routedPath(ctx))) {
      const place = places.get(route.router)!;
      if (place >= from && !isMiddleware(route)) return place;
    }
    return last;
  };

  const dispatchFrom = (ctx: Routed, next: Next, from: number): Promise<unknown> => {
    if (from > last) return next();
    const place = nextPlace(ctx, from);
    const { router, host } = (ctx[ROUTING] = table.routingOf(ctx, table.routers[place]!));
    const dispatch = host === undefined ? forAnyHost[place]! : serve(router, host);
    return dispatch(ctx, () => dispatchFrom(ctx, next, place + 1));
  };

  const dispatch = (ctx: Routed, next: Next): Promise<unknown> => {
    const outer = ctx[ROUTING];
    const done = dispatchFrom(ctx, next, 0);
    // After a forward, the route that forwarded may still pass the request on.
    return outer ? done.finally(() => (ctx[ROUTING] = outer)) : done;
  };
  return Object.assign(dispatch, { layers });
}
