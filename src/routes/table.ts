import type { Router } from "@koa/router";
import type { Context } from "koa";
import { WaymarkError } from "../base/errors.ts";
import { asRouter, readLayers } from "./koa-router/layers.ts";
import { fixedPathOf, layersRun, routedPath } from "./koa-router/serve.ts";
import { type AnyRouter, describe, isMiddleware, isServedAt, type Route, type Routing } from "./route.ts";
import { EVERYTHING, segmentsOf, shapesOf } from "./shape.ts";
import { ShapeIndex } from "./shape-index.ts";

/** The layers of some routers, read once and indexed by path. Routes added later are not in it. */
export class RouteTable {
  readonly routers: readonly Router[];
  /** Routes and middleware, in the order that a request meets them. */
  readonly layers: readonly Route[];
  readonly routes: readonly Route[];
  readonly hasHosts: boolean;
  readonly #index = new ShapeIndex<Route>();
  /** Dispatch, guards and the menu ask about one path after each other. */
  #last: { path: string; candidates: readonly Route[] } | undefined;

  constructor(routers: AnyRouter | readonly AnyRouter[]) {
    this.routers = [...new Set([routers].flat())].map(asRouter);
    const layers: Route[] = [];
    for (const router of this.routers)
      for (const route of readLayers(router, layers.length)) layers.push(route);
    this.layers = layers;
    this.routes = layers.filter((route) => !isMiddleware(route));
    this.hasHosts = layers.some(({ hosts }) => hosts.length > 0);
    for (const route of layers) {
      if (route.path === "") {
        throw new WaymarkError("invalid-option", `The route ${describe(route)} has an empty path. Use "/".`);
      }
      for (const shape of route.expression ? [EVERYTHING] : shapesOf(route)) this.#index.add(shape, route);
    }
  }

  /** The layers that may match a path, in order. No other layer does. */
  candidates(path: string): readonly Route[] {
    if (this.#last?.path !== path) {
      const found = this.#index.overlapping({ segments: segmentsOf(path), open: false });
      this.#last = { path, candidates: inOrder(found) };
    }
    return this.#last.candidates;
  }

  /** The routes that match an address, in order. Without a host, those of every host. */
  matching(method: string, path: string, host?: string): Route[] {
    return this.candidates(path).filter(
      (route) => route.methods.includes(method) && isServedAt(route, host) && route.matches(path),
    );
  }

  /** The layers that may share a path with this one, itself included, in order. */
  overlapping(route: Route): Route[] {
    return inOrder(shapesOf(route).flatMap((shape) => this.#index.overlapping(shape)));
  }

  /** How one of the routers sees a request at this moment. */
  routingOf(ctx: Context, router: Router): Routing {
    const path = fixedPathOf(router) ?? routedPath(ctx);
    return { router, method: ctx.method, path, host: this.hasHosts ? ctx.host : undefined };
  }

  /** The host of a request, if it names one and any layer depends on it. */
  hostOf(ctx: Context): string | undefined {
    return (this.hasHosts && ctx.host) || undefined;
  }

  /** The routes that match a request at this moment, in order. */
  routesFor(ctx: Context): Route[] {
    return this.routers.flatMap((router) =>
      this.matched(this.routingOf(ctx, router)).filter((route) => !isMiddleware(route)),
    );
  }

  /** The layers of one router that match, in order. Its middleware counts only when one of its routes matches. */
  matched({ router, method, path, host }: Routing): Route[] {
    const matched = this.candidates(path).filter(
      (route) =>
        route.router === router &&
        (isMiddleware(route) || route.methods.includes(method)) &&
        isServedAt(route, host) &&
        route.matches(path),
    );
    return matched.every(isMiddleware) ? [] : matched;
  }

  /** The first route that would run for a request, and the path that it would read. */
  firstRoute(ctx: Context): { route: Route; path: string } | undefined {
    for (const router of this.routers) {
      const routing = this.routingOf(ctx, router);
      const route = layersRun(router, this.matched(routing)).find((layer) => !isMiddleware(layer));
      if (route) return { route, path: routing.path };
    }
  }
}

function inOrder(routes: Route[]): Route[] {
  return routes.length < 2 ? routes : [...new Set(routes)].sort((a, b) => a.position - b.position);
}
