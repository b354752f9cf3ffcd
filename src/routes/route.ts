import type { Layer, Router } from "@koa/router";

/** A plain @koa/router, or a typed one. */
export interface AnyRouter {
  readonly stack: readonly object[];
  routes(): unknown;
}

/** One layer of a router: a route, or `router.use()` middleware, which has no methods. */
export interface Route {
  readonly name: string | undefined;
  readonly methods: readonly string[];
  readonly layer: Layer;
  /** The last function of the layer. It keeps its identity when routers are nested. */
  readonly handler: unknown;
  /** The router that serves it, which for a nested route is the outermost one. */
  readonly router: Router;
  /** Its place among the layers of all routers. */
  readonly position: number;
}

export type Params = Readonly<Record<string, string>>;

export function isMiddleware(route: Route): boolean {
  return route.methods.length === 0;
}

/** The method that a link to this route is followed with. */
export function methodOf(route: Route): string {
  return route.methods.includes("GET") ? "GET" : route.methods[0]!;
}

/** The values that the router reads from a path that this layer matches. */
export function paramsOf({ layer }: Route, path: string): Params {
  return layer.paramNames.length === 0 ? {} : layer.params(path, layer.captures(path));
}

/** The methods as they were declared: without the HEAD that GET brings, and "ALL" for `router.all()`. */
export function declaredMethods({ methods }: Pick<Route, "methods">): string[] {
  if (methods.length > 20) return ["ALL"];
  return methods.filter((method) => method !== "HEAD" || !methods.includes("GET"));
}

/** For messages: `GET /members/:id ("members.show")`. */
export function describe(route: Pick<Route, "name" | "methods" | "layer">): string {
  const name = route.name === undefined ? "" : ` ("${route.name}")`;
  return `${declaredMethods(route).join(", ")} ${route.layer.path}${name}`;
}
