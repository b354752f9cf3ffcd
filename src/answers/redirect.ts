import type { Context, Next } from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { isRead } from "../base/methods.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { gateOf } from "../guards/gate.ts";
import { LINK_OPTIONS } from "../links/create-links.ts";
import type { LinkOptions, UnnamedTarget } from "../links/link-types.ts";
import { perRequest } from "../request/per-request.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";

export interface RedirectOptions extends LinkOptions {
  /** By default 302 after GET and HEAD, and 303 after anything else. */
  status?: (typeof STATUSES)[number];
}

export const STATUSES = [301, 302, 303, 307, 308] as const;

/** Whether the app has chosen the redirect's status itself. */
const hasOwnStatus = perRequest<boolean>("redirect-status");

export function redirectTo(
  request: WaymarkRequest,
  target: string | UnnamedTarget,
  params?: object,
  options?: RedirectOptions,
): void {
  refuseUnknownOptions("ctx.redirectTo()", options, [...LINK_OPTIONS, "status"]);
  const url = request.links.urlOf(target, params, options);
  redirect(request, url, options?.status);
}

/** Answers a `redirect:` view: to a route with the model as its parameters, to a path of this app, or to a URL. */
export function redirectView(
  request: WaymarkRequest,
  target: string,
  model: object,
  status: number | undefined,
): void {
  if (status !== undefined && !isRedirectStatus(status))
    throw new WaymarkError(
      "invalid-option",
      `A redirect's status is one of ${STATUSES.join(", ")}, but got ${quote(status)}.`,
    );
  const isName = !isAddress(target) || request.site.table.routes.some(({ name }) => name === target);
  if (isName) return redirectTo(request, target, model, status && { status });
  // Browsers take "//host" and "/\host" for another site, which what looks like a path must not lead to.
  if (/^\/(?![/\\])/.test(target)) return redirect(request, request.prefix + target, status);
  if (!target.startsWith("/") && URL.canParse(target)) return redirect(request, target, status);
  throw new WaymarkError(
    "invalid-option",
    `${quote(target)} after "redirect:" is neither a path with one leading slash nor a whole URL.`,
  );
}

export function isRedirectStatus(status: number): status is (typeof STATUSES)[number] {
  return (STATUSES as readonly number[]).includes(status);
}

/** Whether what follows `redirect:` is meant as a path or a URL. */
export function isAddress(target: string): boolean {
  return /^(\/|https?:\/\/)/i.test(target);
}

function redirect(request: WaymarkRequest, url: string, status: number | undefined): void {
  hasOwnStatus.set(request, status !== undefined);
  request.ctx.status = status ?? (isRead(request.method) ? 302 : 303);
  request.ctx.redirect(url);
}

/** The step that adjusts any redirect, also one from `ctx.redirect()`, to what the client will do with it. */
export async function settleRedirects(ctx: Context, next: Next): Promise<void> {
  const request = requestOf(ctx);
  await next();
  if (ctx.status >= 300 && ctx.status < 400) settleRedirect(request);
}

function settleRedirect(request: WaymarkRequest): void {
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
  } else if (ctx.get("Waymark-Redirects") && needsScript(request, location)) {
    handToScript(request, location);
  } else if (ctx.status === 302 && !isRead(request.method) && !hasOwnStatus.get(request)) {
    // After a 302, fetch would repeat a DELETE or a PUT at the new address.
    ctx.status = 303;
  }
}

/** A library's request cannot follow a redirect to another origin, and does not learn a redirect's hash. */
function needsScript({ ctx }: WaymarkRequest, location: string): boolean {
  const own = `${ctx.protocol}://${ctx.host}`;
  const url = URL.parse(location, own);
  // A browser does not follow a redirect to these, but a script that went there would run them.
  if (!url || /^(javascript|data|blob):/.test(url.protocol)) return false;
  return url.origin !== URL.parse(own)?.origin || (url.hash !== "" && !repeatsPost(ctx));
}

/** See src/browser/defaults/redirects.ts. */
function handToScript({ ctx }: WaymarkRequest, location: string): void {
  if (repeatsPost(ctx)) ctx.set("Waymark-Repeat", "true");
  ctx.remove("Location");
  ctx.set({ "Waymark-Location": location, "Cache-Control": "no-store" });
  ctx.status = 204;
}

function repeatsPost(ctx: Context): boolean {
  return (ctx.status === 307 || ctx.status === 308) && !isRead(ctx.method);
}
