import type { Context, Middleware } from "koa";
import { requestOf } from "../request/request.ts";
import type { Site } from "../request/site.ts";
import { matchOrigins } from "./trusted-origins.ts";

const SAFE_METHODS = new Set(["GET", "HEAD", "OPTIONS"]);

const REFUSAL =
  "This request came from another site, and was refused. Open the form on this site and send it again.";

export interface CrossSiteOptions {
  /** Other origins whose pages may post to the routes, such as "https://www.example.org" or "https://*.example.org". */
  trustedOrigins?: readonly string[];
  /** Names of routes that any site may post to, such as the return address of a payment. */
  crossSiteRoutes?: readonly string[];
}

/**
 * The step that refuses what a page of another origin makes a browser send to one of the routes.
 * @throws WaymarkError for a trusted origin or an exempt route that is none.
 */
export function refuseCrossSite(
  { linkSettings, resolver, table }: Site,
  options: CrossSiteOptions,
): Middleware {
  const isListed = matchOrigins(options.trustedOrigins ?? []);
  const isTrusted = (url: URL): boolean => url.origin === linkSettings.origin || isListed(url);
  const exempt = new Set(options.crossSiteRoutes?.map((name) => resolver.find(name).route.name));

  return (ctx, next) => {
    if (SAFE_METHODS.has(ctx.method) || isFromHere(ctx, isTrusted)) return next();
    const routes = table.routesFor(ctx);
    // A request that no route takes belongs to later middleware.
    if (routes.length === 0 || exempt.has(routes.find(({ name }) => name !== undefined)?.name)) return next();
    return ctx.throw(403, requestOf(ctx).t("waymark.form.crossSite", {}, REFUSAL), { code: "cross-site" });
  };
}

function isFromHere(ctx: Context, isTrusted: (url: URL) => boolean): boolean {
  const site = ctx.get("Sec-Fetch-Site");
  if (site === "same-origin" || site === "none") return true;
  const source = ctx.get("Origin") || ctx.get("Referer");
  // Every browser sends one of the three, and only browsers attach a user's cookies unasked.
  if (!source) return !site;
  const url = URL.parse(source);
  if (!url) return false;
  if (isTrusted(url)) return true;
  // Behind a proxy that ends TLS, an https page may reach an app that sees http. Never the other way round.
  return !site && url.host === ctx.host.toLowerCase() && (url.protocol === "https:" || !ctx.secure);
}
