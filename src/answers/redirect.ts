import { gateOf } from "../guards/gate.ts";
import { LINK_OPTIONS, toUrl } from "../links/create-links.ts";
import type { LinkOptions, UnnamedTarget } from "../links/link-types.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { WaymarkRequest } from "../request/request.ts";

export interface RedirectOptions extends LinkOptions {
  /** By default 302 after GET and HEAD, and 303 after anything else. */
  status?: 301 | 302 | 303 | 307 | 308;
}

export function redirectTo(
  request: WaymarkRequest,
  target: string | UnnamedTarget,
  params?: object,
  options?: RedirectOptions,
): void {
  refuseUnknownOptions("ctx.redirectTo()", options ?? {}, [...LINK_OPTIONS, "status"]);
  const url = toUrl(request.site.linkSettings, request.prefix, request.links.pathTo(target, params), options);
  request.keepsRedirect = options?.status !== undefined;
  request.ctx.status = options?.status ?? (isRead(request.method) ? 302 : 303);
  request.ctx.redirect(url);
}

/** Adjusts any redirect, also one from `ctx.redirect()`, to what the client will do with it. */
export function settleRedirect(request: WaymarkRequest): void {
  const { ctx, client } = request;
  const location = ctx.res.getHeader("Location");
  if (typeof location !== "string") return;
  const isNavigation = client.isRestoring || (client.isBoosted && client.target === undefined);
  if (gateOf(ctx).refusal && client.kind === "htmx" && !isNavigation) {
    // The browser would follow a real redirect unseen, and htmx would put the sign-in page into a panel.
    ctx.remove("Location");
    ctx.status = 401;
    ctx.body = "";
    client.redirect(location);
  } else if (ctx.status === 302 && !isRead(request.method) && !request.keepsRedirect) {
    // After a 302, fetch would repeat a DELETE or a PUT at the new address.
    ctx.status = 303;
  }
}

export function isRead(method: string): boolean {
  return method === "GET" || method === "HEAD";
}
