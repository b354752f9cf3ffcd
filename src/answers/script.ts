// The server's half of what the browser script sees to. The other half is in src/browser/defaults.
import { unescape } from "node:querystring";
import type { Context, Next } from "koa";
import { vary } from "../base/vary.ts";
import { buildId } from "../marko/build-id.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";

/** The step that tells the script what it cannot see: that the app has answered, with which build, and to which method. */
export function informScript(ctx: Context, next: Next): Promise<void> {
  if (ctx.req.headers["waymark-nonce"])
    ctx.set({ "Waymark-Build": buildId(), "Waymark-Method": requestOf(ctx).method });
  return next();
}

/** Whether the page that asks is of another build, so that the script may load this address again in full. */
export function isFromOtherBuild({ ctx }: WaymarkRequest): boolean {
  const build = ctx.req.headers["waymark-build"];
  return build !== undefined && build !== buildId();
}

/** The id of the part that is wanted of a page. After a redirect the user goes to the page, as in a plain browser. */
export function pageTarget(request: WaymarkRequest): string | undefined {
  const { target } = request.client;
  if (target === undefined || wasRedirected(request)) return undefined;
  markAsPage(request);
  return target;
}

/** Says that the answer is a page or a part of one, so that its address can be loaded. */
export function markAsPage(request: WaymarkRequest): void {
  const { ctx, client } = request;
  if (ctx.req.headers["waymark-nonce"])
    ctx.set("Waymark-Page", client.kind === "turbo" && wasRedirected(request) ? "redirected" : "true");
}

/** The script puts the address that it asks for into `Waymark-Sent`. After a redirect, that is not this request's. */
export function wasRedirected({ ctx, method, prefix, address }: WaymarkRequest): boolean {
  const [kind, sent] = ctx.get("Waymark-Sent").split(" ");
  if (!sent) return false;
  vary(ctx, "Waymark-Sent");
  if (method !== "GET") return false;
  const own = [ctx.originalUrl.split("?")[0]!, prefix + address.path];
  return kind === "change" || !own.some((path) => comparable(path) === comparable(sent));
}

/** A proxy may spell a path another way. */
function comparable(path: string): string {
  return unescape(path).replace(/\/+/g, "/").replace(/\/$/, "");
}
