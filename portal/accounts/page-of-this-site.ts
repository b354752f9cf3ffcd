import type { Context } from "koa";

const SITE = "http://site.invalid";

/** A URL that a request carried along, if a browser would read it as a page of this portal. */
export function pageOfThisSite(ctx: Context, given: string | undefined): string | undefined {
  const url = given?.startsWith("/") ? URL.parse(given, SITE) : undefined;
  const isOurs =
    url?.origin === SITE && url.pathname.startsWith(ctx.links.to("home")) && !url.pathname.startsWith("//");
  return isOurs ? url.pathname + url.search : undefined;
}
