import type { Registered } from "../base/register.ts";
import type { Flat, Parameter, ParametersOf } from "../routes/pattern-types.ts";
import type { AnyRouter } from "../routes/route.ts";
import type { NamedPattern, RoutesOf } from "../routes/router-types.ts";
import type { Queries, QueryIn, WithQuery } from "./query-types.ts";

export type ParamValue = string | number | bigint;

type QueryValue = ParamValue | boolean | null | undefined;

/** Order and repeats stay; `null` and `undefined` go. */
export type Query =
  | Readonly<Record<string, QueryValue | readonly QueryValue[]>>
  | readonly (readonly [string, QueryValue])[]
  | URLSearchParams;

export interface LinkOptions {
  query?: Query;
  hash?: string;
  /** Starts the link with the configured `origin`. */
  absolute?: boolean;
  /** Signs the link, for the guard `signedLink`, and lets it expire after this many seconds. */
  signedFor?: number;
}

/** The options of any link. The query of a route that declares one may hold more than `Query` does, such as dates. */
export interface AnyLinkOptions extends Omit<LinkOptions, "query"> {
  query?: object;
}

/**
 * The route names that the type checker knows, each with its pattern. Without `Flat`, the checker would
 * work out the keys again for every link, and its time would grow with the square of the routes.
 */
export type Patterns<Routes extends NamedPattern> = [Routes] extends [never]
  ? Record<string, string>
  : Flat<{ [Route in Routes as Route[0]]: Route[1] }>;

export type AppPatterns = Patterns<RoutesOf<Registered<"routes", never>>>;

export type AppQueries = Queries<RoutesOf<Registered<"routes", never>>>;

/** The name of one of the app's routes. */
export type RouteName = NameIn<AppPatterns>;

export type NameIn<Known> = (keyof Known & string) | (Registered<"plainRoutes", never> & string);

/** A route's handler, or a router's only route of one method. */
export type UnnamedTarget = ((...args: never[]) => unknown) | { router: AnyRouter; method: string };

/** What a link can point at: a route's name, its handler, or a router and a method. */
export type LinkTarget = RouteName | UnnamedTarget;

/** The values that a link to this target takes. */
export type LinkParams<Target> = ParamsIn<AppPatterns, Target>;

/** What follows the target in a call. The parameters may be left out if none is required. */
export type LinkArguments<Target, Options = LinkOptions> = ArgumentsIn<
  AppPatterns,
  Target,
  WithQuery<AppQueries, Target, Options>
>;

// `Known` has no default in these: a handler's link is checked while the router's type is still being worked
// out, and the checker gives up on a default that it meets a second time.
// A target that is generic, or misspelt, stands for every target. The first test spares the checker from reading the
// pattern of every route then, and the `infer` keeps it from trying the second on each of them.
type ParamsIn<Known, Target> = UnnamedTarget extends Target
  ? object
  : [Target] extends [infer Given]
    ? ParamsOfEach<Known, Given>
    : never;

type ParamsOfEach<Known, Target> = Target extends keyof Known
  ? string extends Known[Target]
    ? object
    : ValuesFor<Extract<ParametersOf<Known[Target] & string>, Parameter>>
  : object;

export type ArgumentsIn<Known, Target, Options> =
  {} extends ParamsIn<Known, Target>
    ? [params?: ParamsIn<Known, Target>, options?: Options]
    : [params: ParamsIn<Known, Target>, options?: Options];

/** A link as data, the way tags and menus take it. */
export type LinkTo<Target> = {
  to: Target;
  query?: QueryIn<AppQueries, Target, Query>;
  hash?: string;
} & ({} extends LinkParams<Target> ? { params?: LinkParams<Target> } : { params: LinkParams<Target> });

type ValuesFor<Found extends Parameter> = [Found] extends [never]
  ? object
  : Flat<
      { [P in Exclude<Found, MayBeAbsent> as P["name"]]: ValueFor<P> } & {
        [P in Extract<Found, MayBeAbsent> as P["name"]]?: ValueFor<P> | null;
      }
    >;

type MayBeAbsent = { optional: true } | { name: Registered<"defaults", never> };

type ValueFor<P extends Parameter> = P["sign"] extends "*" ? ParamValue | readonly ParamValue[] : ParamValue;
