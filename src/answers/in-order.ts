import type { Context, Next } from "koa";
import { startTag } from "../base/markup.ts";
import { isRead } from "../base/methods.ts";
import { vary } from "../base/vary.ts";
import { takeQueryValue } from "../request/own-query.ts";
import { perRequest } from "../request/per-request.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";
import { blocksOwnScripts } from "./policy.ts";

/**
 * Filling a slot late takes a script. A browser without scripts is therefore sent back, once, with this
 * name in the query; a cookie of the same name then gets it every page in order.
 */
const IN_ORDER = "waymark-in-order";

const needsOrder = perRequest<true>("in-order");

/** The step that takes note of a browser which has come back for its page in order. */
export function rememberOrder(ctx: Context, next: Next): Promise<void> {
  const request = requestOf(ctx);
  if (takeQueryValue(request, IN_ORDER)) {
    keepInOrder(request);
    // The browser script removes it, in case scripts are turned on again.
    ctx.cookies.set(IN_ORDER, "1", { path: "/", httpOnly: false, signed: false, sameSite: "lax" });
  }
  return next();
}

/** This page cannot be asked for a second time, so its fragments must come in order. */
export function keepInOrder(request: WaymarkRequest): void {
  needsOrder.set(request, true);
}

/** Whether slow fragments of this answer may be sent after the rest of the page. */
export function mayFillLate(request: WaymarkRequest): boolean {
  const { ctx } = request;
  // htmx and Turbo wait for the whole answer anyway, and only a GET can be asked for again.
  if (request.client.kind !== "plain" || !isRead(request.method) || needsOrder.get(request)) return false;
  if (blocksOwnScripts(request)) return false;
  vary(ctx, "Cookie");
  return !ctx.req.headers.cookie?.includes(`${IN_ORDER}=1`);
}

/** Goes with a placeholder. Only a browser without scripts acts on it. */
export function askAgainInOrder(request: WaymarkRequest): string {
  const url = request.links.current({ [IN_ORDER]: 1 });
  return `<noscript>${startTag("meta", { "http-equiv": "refresh", content: `0; url=${url}` })}</noscript>`;
}
