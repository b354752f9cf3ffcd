import type { Layer, Router } from "@koa/router";
import type { Context, Next } from "koa";
import { isMiddleware, type Route } from "./route.ts";
import type { RouteTable } from "./table.ts";

export type Dispatch = (ctx: Context, next: Next) => Promise<unknown>;

/**
 * Serves the table through the routers' own dispatch, with two changes: only the layers that the index
 * offers are tried, and each runs the functions that `stackOf` gives. The app's routers stay untouched.
 */
export function createDispatch(table: RouteTable, stackOf: (route: Route) => Layer["stack"]): Dispatch {
  const layers = table.layers.map((route): Layer => copy(route.layer, { stack: stackOf(route) }));
  const places = new Map(table.routers.map((router, place) => [router, place]));
  const candidates = rememberLast((path) => table.candidates(path));

  const served = table.routers.map((router) => {
    const match: Router["match"] = (path, method) => {
      const stack: Layer[] = [];
      for (const route of candidates(path)) if (route.router === router) stack.push(layers[route.position]!);
      return router.match.call({ stack } as Router, path, method);
    };
    return copy(router, { match }).routes() as unknown as Dispatch;
  });

  // The last router is always asked, because it may listen for requests that nothing matched.
  const hasOwnPaths = table.routers.some((router) => router.opts.routerPath);
  const nextPlace = (ctx: Context, from: number): number => {
    if (hasOwnPaths || from === served.length - 1) return from;
    for (const route of candidates(ctx.newRouterPath || ctx.path)) {
      const place = places.get(route.router)!;
      if (place >= from && !isMiddleware(route)) return place;
    }
    return served.length - 1;
  };

  const dispatch = (ctx: Context, next: Next, from: number): Promise<unknown> => {
    if (from === served.length) return next();
    const place = nextPlace(ctx, from);
    return served[place]!(ctx, () => dispatch(ctx, next, place + 1));
  };
  return (ctx, next) => dispatch(ctx, next, 0);
}

function copy<T extends object>(original: T, changes: Partial<T>): T {
  return Object.assign(Object.create(Object.getPrototypeOf(original)), original, changes);
}

function rememberLast<T>(find: (path: string) => T): (path: string) => T {
  let last: { path: string; found: T } | undefined;
  return (path) => (last?.path === path ? last : (last = { path, found: find(path) })).found;
}
