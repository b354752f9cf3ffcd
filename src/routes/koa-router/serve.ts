import type { Layer, Router } from "@koa/router";
import type { Context, Next } from "koa";
import type { Route, Step } from "../route.ts";
import { copy } from "./layers.ts";

export type Dispatch = (ctx: Context, next: Next) => Promise<unknown>;

/** A copy of a layer that runs other functions. */
export function withStack({ layer }: Route, stack: Step[]): Layer {
  return copy(layer, { stack: stack as Layer["stack"] });
}

/** The router's own dispatch, which tries only the layers that are offered for a path. */
export function dispatchOver(router: Router, offer: (path: string) => Layer[]): Dispatch {
  const match: Router["match"] = (path, method) =>
    router.match.call({ stack: offer(path) } as Router, path, method);
  return copy(router, { match }).routes() as unknown as Dispatch;
}

/** The path that a router matches whatever the request asks for, if it has one. */
export function fixedPathOf(router: Router): string | undefined {
  return router.opts.routerPath || undefined;
}

/** The path that the other routers match. */
export function routedPath(ctx: Context): string {
  return ctx.newRouterPath || ctx.path;
}

/** The path of the route that took the request, if one did. */
export function matchedPath(ctx: Context): string | RegExp | undefined {
  return ctx._matchedRoute;
}

/** The layers that a router runs, of those that match. */
export function layersRun(router: Router, matched: readonly Route[]): readonly Route[] {
  if (!router.exclusive || matched.length === 0) return matched;
  return [matched.reduce((chosen, route) => (isPreferred(route, chosen) ? route : chosen))];
}

/** An exclusive router runs one layer only: the last that matches, or the first with fewest parameters. */
export function isPreferred(other: Route, route: Route): boolean {
  if (route.router.opts.exclusive !== "specificity") return other.position > route.position;
  const fewer = route.layer.paramNames.length - other.layer.paramNames.length;
  return fewer > 0 || (fewer === 0 && other.position < route.position);
}

/** Dispatches a request again for another address, as if no router had seen it yet. */
export async function dispatchAgain(
  ctx: Context,
  address: { url: string; method: string },
  dispatch: Dispatch,
): Promise<void> {
  // `_matchedParams` is how the router remembers which `router.param()` loaders have run.
  const { url, method, params, newRouterPath, _matchedParams } = ctx;
  Object.assign(ctx, address, { params: {}, newRouterPath: undefined, _matchedParams: undefined });
  try {
    await dispatch(ctx, async () => {});
  } finally {
    Object.assign(ctx, { url, method, params, newRouterPath, _matchedParams });
  }
}

/**
 * Shows the served layers as `middleware.router.stack`, as `router.routes()` does. OpenTelemetry and other tracers
 * wrap the functions that they find there, and name a request after its route.
 */
export function showingLayers<T extends object>(middleware: T, stack: readonly Layer[]): T {
  const router = { stack };
  // A real property would make `router.use(middleware)` copy these layers and drop the middleware.
  // The router asks `"router" in middleware`, which stays false.
  return new Proxy(middleware, {
    get: (target, key) => (key === "router" ? router : Reflect.get(target, key)),
  });
}
