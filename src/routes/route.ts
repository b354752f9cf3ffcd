import type { Layer, Router } from "@koa/router";
import type { Context, Next } from "koa";

/** A plain @koa/router, or a typed one. */
export interface AnyRouter {
  readonly stack: readonly object[];
  routes(): unknown;
}

export type Params = Readonly<Record<string, string>>;

/** One function of a layer. */
export type Step = (ctx: Context, next: Next) => unknown;

/** One call of `nest()` or `group()`. */
export interface Nesting {
  readonly child: Router;
}

/** One layer of a router: a route, or `router.use()` middleware, which has no methods. */
export interface Route {
  readonly name: string | undefined;
  readonly methods: readonly string[];
  /** The whole path, as messages show it. */
  readonly path: string;
  /** The whole path in the syntax of path-to-regexp. A path that is a regular expression has none. */
  readonly pattern: string | undefined;
  /** Set when the router matches by a regular expression that may take other paths than the pattern does. */
  readonly expression: RegExp | undefined;
  /** Whether the paths below the pattern match too. */
  readonly isPrefix: boolean;
  readonly paramNames: readonly string[];
  readonly stack: readonly Step[];
  /** The last function of the layer. It keeps its identity when routers are nested. */
  readonly handler: unknown;
  /** The router that serves it, which for a nested route is the outermost one. */
  readonly router: Router;
  /** The calls that brought it into that router, the innermost first. */
  readonly nestings: readonly Nesting[];
  /** The routers around it that have the option `host`. */
  readonly hosts: readonly Router[];
  /** Its place among the layers of all routers. */
  readonly position: number;
  /** For the files in `koa-router/` only. */
  readonly layer: Layer;
  matches(path: string): boolean;
  /** What the router puts into `ctx.params` for a path that this layer matches, on top of the earlier values. */
  params(path: string, earlier?: Params): Params;
}

/** One request, as one router sees it. Middleware that changes the request afterwards does not change this. */
export interface Routing {
  readonly router: Router;
  readonly method: string;
  readonly path: string;
  /** Left out where no layer has a host. */
  readonly host: string | undefined;
}

export function isMiddleware(route: Route): boolean {
  return route.methods.length === 0;
}

/** The method that a link to this route is followed with. */
export function methodOf(route: Route): string {
  return route.methods.includes("GET") ? "GET" : route.methods[0]!;
}

/** Without a host to try, every layer counts as served. */
export function isServedAt({ hosts }: Route, host: string | undefined): boolean {
  return host === undefined || hosts.every((router) => router.matchHost(host));
}

/** The methods as they were declared: without the HEAD that GET brings, and "ALL" for `router.all()`. */
export function declaredMethods({ methods }: Pick<Route, "methods">): string[] {
  if (methods.length > 20) return ["ALL"];
  return methods.filter((method) => method !== "HEAD" || !methods.includes("GET"));
}

/** For messages: `GET /members/:id ("members.show")`. */
export function describe(route: Pick<Route, "name" | "methods" | "path">): string {
  const name = route.name === undefined ? "" : ` ("${route.name}")`;
  return `${declaredMethods(route).join(", ")} ${route.path}${name}`;
}
