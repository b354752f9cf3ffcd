import { LinkError } from "../base/errors.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { AnyRouter } from "../routes/route.ts";
import { RouteTable } from "../routes/table.ts";
import type { RoutesOf } from "../routes/router-types.ts";
import type { Values } from "./compile-path.ts";
import type {
  AnyLinkOptions,
  AppPatterns,
  AppQueries,
  ArgumentsIn,
  LinkOptions,
  NameIn,
  Patterns,
  UnnamedTarget,
} from "./link-types.ts";
import { toHash } from "./query.ts";
import type { Queries, WithQuery } from "./query-types.ts";
import { type CompiledLink, Resolver } from "./resolver.ts";
import { type LinkSettings, type LinksOptions, readLinkSettings } from "./settings.ts";
import { signSearch } from "./signature.ts";

/** Links to the routes that `Register` names. */
export type Links = LinksTo<AppPatterns, AppQueries>;

export interface LinksTo<Known, Declared = {}> {
  /**
   * The URL of a route.
   *
   * ```ts
   * links.to("members.show", { id: 7 }, { query: { tab: "activity" } }); // "/members/7?tab=activity"
   * ```
   * @throws LinkError if the URL would not reach that route with the same values.
   */
  to<Target extends NameIn<Known> | UnnamedTarget>(
    target: Target,
    ...rest: ArgumentsIn<Known, Target, WithQuery<Declared, Target, LinkOptions>>
  ): string;
}

/** A path inside the app, without any prefix, and its query with the question mark. */
export interface Address {
  readonly path: string;
  readonly search: string;
}

export const NO_VALUES: Values = Object.freeze({});

/**
 * Makes links outside a request, as for emails. Inside one, use `ctx.links`.
 *
 * ```ts
 * createLinks(router, { base: "/portal" }).to("members.show", { id: 7 }); // "/portal/members/7"
 * ```
 * @throws LinkError if one name stands on two handlers.
 */
export function createLinks<R extends AnyRouter>(
  routers: R | readonly R[],
  options: LinksOptions = {},
): LinksTo<Patterns<RoutesOf<R>>, Queries<RoutesOf<R>>> {
  refuseUnknownOptions("createLinks()", options, ["base", "origin", "secret"]);
  const resolver = new Resolver(new RouteTable(routers));
  const settings = readLinkSettings(options);
  const to = (target: string | UnnamedTarget, params?: object, options?: AnyLinkOptions): string => {
    const link = resolver.find(target);
    const path = link.path((params ?? NO_VALUES) as Values, undefined);
    return toUrl(settings, settings.base, link, path, options && checkedOptions(options));
  };
  return { to } as LinksTo<Patterns<RoutesOf<R>>, Queries<RoutesOf<R>>>;
}

export const LINK_OPTIONS = ["query", "hash", "absolute", "signedFor"] as const;

/** Most often a query is given here without its `query`, and the link would lack it. */
export function checkedOptions(options: AnyLinkOptions): AnyLinkOptions {
  refuseUnknownOptions("A link", options, LINK_OPTIONS);
  return options;
}

/** Puts the prefix, and what the options ask for, around a route's path. */
export function toUrl(
  settings: LinkSettings,
  prefix: string,
  link: CompiledLink,
  path: string,
  options?: AnyLinkOptions,
): string {
  if (!options) return prefix === "" ? path : prefix + path;
  if (options.absolute && settings.origin === undefined) {
    throw new LinkError(
      "missing-origin",
      `Absolute links need the option "origin", such as "https://example.org".`,
    );
  }
  const origin = options.absolute ? settings.origin : "";
  return origin + prefix + path + searchOf(settings, link, path, options) + toHash(options.hash);
}

export function searchOf(
  { secrets }: LinkSettings,
  link: CompiledLink,
  path: string,
  options: AnyLinkOptions = {},
): string {
  const search = link.search(options.query);
  return options.signedFor === undefined ? search : signSearch(secrets, path, search, options.signedFor);
}
