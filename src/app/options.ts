import type { Context, Middleware } from "koa";
import type { LinksOptions } from "../links/settings.ts";
import type { Bus } from "../live/bus.ts";
import type { MenuEntry } from "../menus/menu-types.ts";
import type { Bundle } from "../messages/bundles.ts";
import type { AnyRouter } from "../routes/route.ts";
import type { ViewResolver } from "../render/resolvers.ts";
import type { CommonLinks } from "../request/request-links.ts";

export interface WaymarkOptions extends LinksOptions {
  /** Plain or typed @koa/router routers, in the order that they are asked. */
  routers: readonly AnyRouter[];
  /** Routers, nested ones too, whose routes need not name a guard yet. */
  unchecked?: readonly AnyRouter[];
  /** Runs before the routes, such as sessions. Here `ctx.links` works, and errors get the error page. */
  use?: readonly Middleware[];
  /** Other origins whose pages may post to the routes, such as "https://www.example.org". */
  trustedOrigins?: readonly string[];
  /** Names of routes that any site may post to, such as the return address of a payment. */
  crossSiteRoutes?: readonly string[];

  /** Values for the parameters that a link leaves out, such as a locale or a tenant. */
  defaults?: (ctx: Context) => object;
  /** Links that many views use, as `links.common.name`. Each is built when it is first read. */
  commonLinks?: CommonLinks;
  menu?: MenuEntry;

  /** Values for every view. */
  shared?: object;
  /** Values for every view that depend on the request. */
  helpers?: (ctx: Context) => object;
  /** Where views are sought by name, in order. */
  views?: readonly ViewResolver[];
  /** Names of views that must exist, checked at start-up. */
  declaredViews?: readonly string[];
  /** Answers for an error, or for a status of 400 or more that has no body. `ctx.status` is already set. */
  errorPage?: (ctx: Context, error: Error | undefined) => void;
  /** Gives the Content-Security-Policy for a nonce. `false` sends none. */
  csp?: ((nonce: string, ctx: Context) => string) | false;
  /** Milliseconds that a fragment's loader may take. By default 10,000. */
  fragmentDeadline?: number;

  /** Carries changes to live streams. By default a `memoryBus()`. */
  bus?: Bus;
  /** Brings `ctx.state` up to date for an open stream, before its route's guards are asked again. */
  reloadState?: (ctx: Context) => unknown;
  /** Milliseconds between the heartbeats of an open stream. By default 15,000. */
  heartbeat?: number;

  /** Bundles by locale. The first is the default. */
  messages?: Readonly<Record<string, Bundle>>;
  /** The locale that the user has chosen. Without one, `Accept-Language` decides. */
  locale?: (ctx: Context) => string | null | undefined;
  /** For dates in `format` and in messages. By default the server's. */
  timeZone?: string;
}
