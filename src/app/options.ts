import type { Context, Middleware } from "koa";
import type { ErrorPage } from "../answers/error-page.ts";
import type { FormatSettings } from "../answers/negotiate.ts";
import type { LiveSettings } from "../live/request.ts";
import type { RequestOptions } from "../request/site.ts";
import type { AnyRouter } from "../routes/route.ts";
import type { CrossSiteOptions } from "../security/cross-site.ts";

/** The method by which `waymark()` gives its options to a renderer. */
export const ADOPT = Symbol.for("koa-waymark.adopt");

/** Each folder declares the options that it reads. These are all of them. */
export interface WaymarkOptions extends RequestOptions, FormatSettings, CrossSiteOptions, LiveSettings {
  /** Plain or typed @koa/router routers, in the order that they are asked. */
  routers: readonly AnyRouter[];
  /** Routers, nested ones too, whose routes need not name a guard yet. */
  unchecked?: readonly AnyRouter[];
  /** Runs before the routes, such as sessions. Here `ctx.links` works, and errors get the error page. */
  use?: readonly Middleware[];
  /** Answers for an error, or for a status of 400 or more that has no body. `ctx.status` is already set. */
  errorPage?: ErrorPage;
  /** One from `createRenderer()`, which then renders with these options. */
  renderer?: { readonly [ADOPT]: (options: WaymarkOptions) => void };
  /** Gives the Content-Security-Policy for a nonce. `false` sends none. */
  csp?: ((nonce: string, ctx: Context) => string) | false;
}
