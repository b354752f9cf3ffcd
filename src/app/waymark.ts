import type { Context, Middleware, Next } from "koa";
import { errorPages } from "../answers/error-page.ts";
import { rememberOrder } from "../answers/in-order.ts";
import { settleRedirects } from "../answers/redirect.ts";
import { allowRevalidation } from "../answers/revalidation.ts";
import { informScript } from "../answers/script.ts";
import { awaitAnswers } from "../answers/unawaited.ts";
import { withDevelopmentPages } from "../dev/development.ts";
import { carryFlash } from "../flash/flash.ts";
import { removeTempFiles } from "../forms/body/temp-files.ts";
import { checkFields } from "../forms/field-check.ts";
import { guardedUse } from "../guards/enforce.ts";
import { liveStreams } from "../live/request.ts";
import { overrideMethod } from "../request/method-override.ts";
import { locate } from "../request/prefix.ts";
import { WaymarkRequest } from "../request/request.ts";
import { SITE } from "../request/site.ts";
import { showingLayers } from "../routes/koa-router/serve.ts";
import { refuseCrossSite } from "../security/cross-site.ts";
import { keepOutOfCaches } from "../security/no-store.ts";
import { escapeOwnMarkup } from "../security/own-markup.ts";
import { compose } from "./compose.ts";
import { extendContext } from "./context.ts";
import { createSite } from "./create-site.ts";
import { ADOPT, type WaymarkOptions } from "./options.ts";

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
  options.renderer?.[ADOPT](options);

  // A request goes down this list, and its answer comes back up.
  const serve = compose([
    overrideMethod,
    removeTempFiles,
    informScript,
    allowRevalidation,
    rememberOrder,
    keepOutOfCaches,
    escapeOwnMarkup,
    carryFlash,
    errorPages(options.errorPage),
    settleRedirects,
    liveStreams(options),
    awaitAnswers,
    ...withDevelopmentPages(guardedUse(site.placement, options.use)),
    refuseCrossSite(site, options),
    checkFields,
    site.dispatch,
  ]);

  const middleware = async function waymark(ctx: Context, next: Next) {
    const { url } = ctx;
    const { prefix, path } = locate(ctx, site.linkSettings.base);
    if (path !== ctx.path) ctx.path = path;
    new WaymarkRequest(ctx, site, prefix, { path, search: ctx.search }).attach();
    extendContext(ctx);
    try {
      await serve(ctx, () => outside(ctx, url, next));
    } finally {
      ctx.url = url;
    }
  };
  return showingLayers(Object.assign(middleware, { [SITE]: site }), site.dispatch.layers);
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
