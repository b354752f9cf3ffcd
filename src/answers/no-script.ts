import { isRead } from "./redirect.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { startTag } from "../base/markup.ts";
import { vary } from "../base/vary.ts";

/**
 * Rendered a slot late takes a script. A browser without scripts is therefore sent back, once, with this
 * name in the query; a cookie of the same name then gets it every page in order.
 */
export const IN_ORDER = "waymark-in-order";

/** Whether slow fragments of this answer may be sent after the rest of the page. */
export function mayFillLate(request: WaymarkRequest): boolean {
  const { ctx } = request;
  // htmx and Turbo wait for the whole answer anyway, and only a GET can be asked for again.
  if (request.client.kind !== "plain" || !isRead(request.method) || request.needsOrder) return false;
  vary(ctx, "Cookie");
  return !ctx.req.headers.cookie?.includes(`${IN_ORDER}=1`);
}

/** Goes with a placeholder. Only a browser without scripts acts on it. */
export function askAgainInOrder(request: WaymarkRequest): string {
  const url = request.links.current({ [IN_ORDER]: 1 });
  return `<noscript>${startTag("meta", { "http-equiv": "refresh", content: `0; url=${url}` })}</noscript>`;
}

export function rememberOrder(request: WaymarkRequest): void {
  request.needsOrder = true;
  // The browser script removes it, in case scripts are turned on again.
  request.ctx.cookies.set(IN_ORDER, "1", { path: "/", httpOnly: false, signed: false, sameSite: "lax" });
}
