import { Router, type RouterMiddleware, type RouterOptions } from "@koa/router";
import type { Context, Middleware, Next } from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { asRouter } from "./koa-router/layers.ts";
import { nest, withOrigin } from "./koa-router/nest.ts";
import type { RouteParams } from "./pattern-types.ts";
import type { AnyRouter } from "./route.ts";

/** A route's name and its whole pattern. */
export type NamedPattern = readonly [name: string, pattern: string];

/** Added to the `NamedPattern` of a route that declares its query. */
export interface HasQuery<Values> {
  readonly query: Values;
}

/** How the middleware from `query()` tells a route's type which values a link may give. */
export interface DeclaresQuery<Values> {
  /** For the type checker only. */
  readonly "~query": Values;
}

/** Koa's context, with the `params` of a pattern: `RouteContext<"/members/:id">`. */
export type RouteContext<Pattern extends string = ""> = Context & { params: RouteParams<Pattern> };

/** The return type is `void` so that handlers can link to each other without a circular type. */
type Handler<Pattern extends string> = (ctx: RouteContext<Pattern>, next: Next) => void;

type AddRoute<Prefix extends string, Routes extends NamedPattern> = <
  Name extends string,
  Path extends string,
  Values = never,
>(
  name: Name,
  path: Path | readonly [link: Path, ...others: string[]],
  ...stack: (Handler<`${Prefix}${NoInfer<Path>}`> & { readonly "~query"?: Values })[]
) => TypedRouter<Prefix, Routes | Declared<[Name, `${Prefix}${Path}`], Values>>;

type Declared<Route, Values> = [Values] extends [never] ? Route : Route & HasQuery<Values>;

type Prefixed<Prefix extends string, Routes extends NamedPattern> =
  Routes extends HasQuery<infer Values>
    ? [Routes[0], `${Prefix}${Routes[1]}`] & HasQuery<Values>
    : [Routes[0], `${Prefix}${Routes[1]}`];

/** The names and patterns that the type of a router knows. A plain router's knows none. */
export type RoutesOf<R> = R extends { readonly "~routes": infer Routes extends NamedPattern }
  ? Routes
  : never;

/** A @koa/router whose type remembers its routes. Chain the calls: each returns the richer type. */
export interface TypedRouter<Prefix extends string = "", Routes extends NamedPattern = never> extends Pick<
  Router,
  "stack" | "opts" | "match"
> {
  /** For the type checker only. */
  readonly "~routes": Routes;
  get: AddRoute<Prefix, Routes>;
  post: AddRoute<Prefix, Routes>;
  put: AddRoute<Prefix, Routes>;
  patch: AddRoute<Prefix, Routes>;
  delete: AddRoute<Prefix, Routes>;
  all: AddRoute<Prefix, Routes>;
  /** Adds middleware or guards for the routes that follow. */
  use(...stack: Handler<Prefix>[]): TypedRouter<Prefix, Routes>;
  use(path: string, ...stack: Handler<string>[]): TypedRouter<Prefix, Routes>;
  param(
    name: string,
    load: (value: string, ctx: RouteContext<string>, next: Next) => void,
  ): TypedRouter<Prefix, Routes>;
  /** Declares routes below a path. Their handlers see the parameters of that path too. */
  group<Path extends string, Added extends NamedPattern>(
    path: Path,
    declare: (router: TypedRouter<`${Prefix}${Path}`>) => { readonly "~routes": Added },
  ): TypedRouter<Prefix, Routes | Added>;
  /** Nests a finished router, typed or plain. Its guards cover its own routes only. */
  nest<Child extends AnyRouter, Path extends string = "">(
    child: Child,
    path?: Path,
  ): TypedRouter<Prefix, Routes | Prefixed<`${Prefix}${Path}`, RoutesOf<Child>>>;
  routes(): Middleware;
  allowedMethods(): Middleware;
}

/**
 * Makes a typed router. It takes the options of @koa/router, and is one.
 *
 * ```ts
 * const router = createRouter({ prefix: "/members" }).get("members.show", "/:id", staff, (ctx) => {
 *   ctx.body = ctx.params.id; // a string; ctx.params.ib is a type error
 * });
 * ```
 */
export function createRouter<Prefix extends string = "">(
  options: RouterOptions & { prefix?: Prefix } = {},
): TypedRouter<Prefix> {
  const router: Router = new Router({ ...options });
  for (const method of ["get", "post", "put", "patch", "delete", "all"] as const) {
    const add = router[method].bind(router) as (
      name: string,
      path: string,
      ...stack: RouterMiddleware[]
    ) => void;
    router[method] = ((name: string, paths: string | string[], ...stack: RouterMiddleware[]) => {
      for (const path of [paths].flat()) add(name, checkPath(name, path), ...stack);
      return router;
    }) as Router["get"];
  }
  const use = router.use.bind(router) as (...args: unknown[]) => Router;
  router.use = (...args: unknown[]) => use(...args.map(withOrigin));
  router.nest = (child: Router, path = "") => nest(router, asRouter(child), path);
  router.group = (path: string, declare: (child: AnyRouter) => unknown) => {
    const child = createRouter({ sensitive: options.sensitive, strict: options.strict });
    declare(child);
    return nest(router, asRouter(child), path);
  };
  return router as unknown as TypedRouter<Prefix>;
}

function checkPath(name: string, path: unknown): string {
  // The router cannot match an empty path, and reads "/" below a prefix as the prefix itself.
  if (typeof path === "string" && !/^[\w:]/.test(path)) return path || "/";
  throw new WaymarkError(
    "invalid-option",
    `A typed route takes a name and then a path from its slash on, but ${quote(name)} is followed by ${quote(path)}. ` +
      `Write router.get("members.show", "/members/:id", guard, handler).`,
  );
}
