import type { Context, Middleware, Next } from "koa";
import { withDevelopmentPages } from "../dev/development.ts";
import { refusingCrossSite } from "../security/cross-site.ts";
import { withFieldChecks } from "../forms/field-check.ts";
import { FLASH_COOKIE } from "../flash/flash-cookie.ts";
import { flashOf } from "../flash/flash.ts";
import { overrideMethod } from "../request/method-override.ts";
import { IN_ORDER, rememberOrder } from "../answers/no-script.ts";
import { adoptStreamQuery, settleStreamRefusal } from "../live/request.ts";
import type { Dispatch } from "../routes/dispatch.ts";
import { attach } from "./context.ts";
import { answerError, answerStatus } from "../answers/error-page.ts";
import type { WaymarkOptions } from "./options.ts";
import { locate } from "../request/prefix.ts";
import { takeQueryValue } from "../base/query-switch.ts";
import { settleRedirect } from "../answers/redirect.ts";
import { createSite, SITE } from "../request/site.ts";
import { WaymarkRequest } from "../request/request.ts";

/** Where the command line puts a stand-in for `waymark()`, to read options that would stop the start-up. */
export const INSPECTOR = Symbol.for("koa-waymark.inspector");

/**
 * Checks the routers, the menu and the views, and gives the middleware that serves them.
 *
 * ```ts
 * app.use(waymark({ routers: [router], menu }));
 * ```
 * @throws WaymarkError for a set-up mistake, such as a route that names no guard.
 */
export function waymark(options: WaymarkOptions): Middleware {
  const inspector = Reflect.get(globalThis, INSPECTOR) as typeof waymark | undefined;
  if (inspector) return inspector(options);
  const site = createSite(options);
  const serve = withDevelopmentPages(options.use ?? []).reduceRight<Dispatch>(
    (rest, first) => async (ctx, next) => first(ctx, () => rest(ctx, next)),
    refusingCrossSite(site, withFieldChecks(site.dispatch)),
  );

  const middleware = async function waymark(ctx: Context, next: Next) {
    const { url } = ctx;
    const { prefix, path } = locate(ctx, site.linkSettings.base);
    if (path !== ctx.path) ctx.path = path;
    const inOrder = takeQueryValue(ctx, IN_ORDER);
    adoptStreamQuery(ctx);
    overrideMethod(ctx);
    const request = new WaymarkRequest(ctx, site, prefix, { path, search: ctx.search });
    attach(ctx, request);
    if (inOrder) rememberOrder(request);
    if (ctx.req.headers.cookie?.includes(FLASH_COOKIE)) flashOf(request);

    try {
      await serve(ctx, () => outside(ctx, url, next));
      if (request.answering.length > 0) await request.unawaitedAnswer();
      if (ctx.status === 403) settleStreamRefusal(ctx);
      const { status } = ctx;
      if (status >= 300 && status < 400) settleRedirect(request);
      else if (status >= 400 && options.errorPage && isUnanswered(ctx)) await answerStatus(request);
    } catch (error) {
      await answerError(request, error);
    } finally {
      request.flash?.settle();
      ctx.url = url;
    }
  };
  return Object.assign(middleware, { [SITE]: site });
}

/** Later middleware sees the request as it arrived. */
async function outside(ctx: Context, url: string, next: Next): Promise<void> {
  const inside = ctx.url;
  ctx.url = url;
  try {
    await next();
  } finally {
    ctx.url = inside;
  }
}

function isUnanswered(ctx: Context): boolean {
  return ctx.body == null && ctx.respond !== false && !ctx.headerSent;
}
