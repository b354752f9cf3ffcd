import type { Router } from "@koa/router";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { type AnyRouter, describe, isMiddleware, type Route } from "./route.ts";
import { ShapeIndex } from "./shape-index.ts";
import { middlewarePrefix, segmentsOf, shapesOf } from "./shape.ts";

/** The layers of some routers, read once and indexed by path. Routes added later are not in it. */
export class RouteTable {
  readonly routers: readonly Router[];
  /** Routes and middleware, in the order that a request meets them. */
  readonly layers: readonly Route[];
  readonly routes: readonly Route[];
  readonly #index = new ShapeIndex<Route>();

  constructor(routers: AnyRouter | readonly AnyRouter[]) {
    this.routers = [...new Set([routers].flat())].map(asRouter);
    let position = 0;
    this.layers = this.routers.flatMap((router) =>
      router.stack.map((layer) => {
        const { name, methods, stack } = layer;
        return { name, methods, layer, handler: stack.at(-1), router, position: position++ };
      }),
    );
    this.routes = this.layers.filter((route) => !isMiddleware(route));
    for (const route of this.layers) {
      if (route.layer.path === "") {
        throw new WaymarkError("invalid-option", `The route ${describe(route)} has an empty path. Use "/".`);
      }
      // The router reads such a prefix as a regular expression, where even a dot matches anything.
      const isExpression = /[^\w/-]/.test(middlewarePrefix(route.layer) ?? "");
      const shapes = isExpression ? [{ segments: [], open: true }] : shapesOf(route.layer);
      for (const shape of shapes) this.#index.add(shape, route);
    }
  }

  /** The layers that may match a path, in order. No other layer does. */
  candidates(path: string): Route[] {
    return inOrder(this.#index.overlapping({ segments: segmentsOf(path), open: false }));
  }

  /** The routes that match a request, in order. */
  matching(method: string, path: string): Route[] {
    return this.candidates(path).filter((route) => route.methods.includes(method) && route.layer.match(path));
  }

  /** The layers that may share a path with this one, itself included, in order. */
  overlapping(route: Route): Route[] {
    return inOrder(shapesOf(route.layer).flatMap((shape) => this.#index.overlapping(shape)));
  }
}

function inOrder(routes: Route[]): Route[] {
  return routes.length < 2 ? routes : [...new Set(routes)].sort((a, b) => a.position - b.position);
}

export function asRouter(router: AnyRouter): Router {
  if (Array.isArray(router?.stack) && typeof router.routes === "function") return router as Router;
  const hint = typeof router === "function" ? " Pass the router itself, not router.routes()." : "";
  throw new WaymarkError("invalid-option", `Expected a @koa/router, but got ${quote(router)}.${hint}`);
}
