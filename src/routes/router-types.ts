import type { Router } from "@koa/router";
import type { Context, Middleware, Next } from "koa";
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

// After each edit, the checker goes through every route of the app again. These two are cheap for it: a guard is told
// from a handler without working out the route's `ctx`, and a tuple would bring all the methods of an array.

export interface GuardOrQuery<Values> {
  readonly "~query"?: Values;
  of(ctx: Context): unknown;
}

/** A list of paths. Links use the first. */
export interface Paths<First extends string> {
  readonly 0: First;
  readonly [index: number]: string;
}

type AddRoute<Prefix extends string, Routes extends NamedPattern, Own extends NamedPattern> = <
  Name extends string,
  Path extends string,
  Values = never,
>(
  name: Name,
  path: Path | Paths<Path>,
  ...stack: (GuardOrQuery<Values> | NoInfer<Handler<`${Prefix}${Path}`>>)[]
) => TypedRouter<
  Prefix,
  Routes | Declared<[Name, `${Prefix}${Path}`], Values>,
  Own | Declared<[Name, `${Prefix}${Path}`], Values>
>;

type Declared<Route, Values> = [Values] extends [never] ? Route : Route & HasQuery<Values>;

type Prefixed<Prefix extends string, Routes extends NamedPattern> = Prefix extends ""
  ? Routes
  : Routes extends HasQuery<infer Values>
    ? [Routes[0], `${Prefix}${Routes[1]}`] & HasQuery<Values>
    : [Routes[0], `${Prefix}${Routes[1]}`];

/** The names and patterns that the type of a router knows. A plain router's knows none. */
export type RoutesOf<R> = R extends { readonly "~routes": infer Routes extends NamedPattern }
  ? Routes
  : never;

/** A typed router that is ready to be served or nested. */
export interface FinishedRouter<Routes extends NamedPattern = never> extends Pick<
  Router,
  "stack" | "opts" | "match"
> {
  /** For the type checker only. */
  readonly "~routes": Routes;
  routes(): Middleware;
  allowedMethods(): Middleware;
}

/**
 * A @koa/router whose type remembers its routes. Chain the calls: each returns the richer type.
 * `Own` are those of the routes that did not come with a nested router.
 */
export interface TypedRouter<
  Prefix extends string = "",
  Routes extends NamedPattern = never,
  Own extends NamedPattern = Routes,
> extends FinishedRouter<Routes> {
  /** For the type checker only. */
  readonly "~own": Own;
  get: AddRoute<Prefix, Routes, Own>;
  post: AddRoute<Prefix, Routes, Own>;
  put: AddRoute<Prefix, Routes, Own>;
  patch: AddRoute<Prefix, Routes, Own>;
  delete: AddRoute<Prefix, Routes, Own>;
  all: AddRoute<Prefix, Routes, Own>;
  /** Adds middleware or guards for the routes that follow. */
  use(...stack: Handler<Prefix>[]): TypedRouter<Prefix, Routes, Own>;
  use(path: string, ...stack: Handler<string>[]): TypedRouter<Prefix, Routes, Own>;
  param(
    name: string,
    load: (value: string, ctx: RouteContext<string>, next: Next) => void,
  ): TypedRouter<Prefix, Routes, Own>;
  /** Declares routes below a path. Their handlers see the parameters of that path too. */
  group<Path extends string, Added extends NamedPattern, OwnAdded extends NamedPattern = never>(
    path: Path,
    declare: (router: TypedRouter<`${Prefix}${Path}`>) => {
      readonly "~routes": Added;
      readonly "~own"?: OwnAdded;
    },
  ): TypedRouter<Prefix, Routes | Added, Own | OwnAdded>;
  /** Nests a finished router, typed or plain. Its guards cover its own routes only. */
  nest<Child extends AnyRouter, Path extends string = "">(
    child: Child,
    path?: Path,
  ): TypedRouter<Prefix, Routes | Prefixed<`${Prefix}${Path}`, RoutesOf<Child>>, Own>;
  // This must keep one signature and no type parameter. Only then does TypeScript take the type of
  // `const router = ….handle({ … })` without reading the handlers, whose links ask for that very type.
  /**
   * Ends the chain, and gives each route its handler. That includes the routes of groups, but not of nested routers.
   * @throws WaymarkError unless there is exactly one function for each of these routes.
   */
  handle(handlers: { [Route in Own as Route[0]]: Handler<Route[1]> }): FinishedRouter<Routes>;
}
