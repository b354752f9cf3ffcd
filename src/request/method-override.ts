import type { Context } from "koa";
import { takeQueryValue } from "../base/query-switch.ts";

/** In the query, not the body, so that a request can be routed and guarded before its body is read. */
export const METHOD_KEY = "_method";

/** Lets a form without JavaScript, which can only post, mean PUT, PATCH or DELETE. */
export function overrideMethod(ctx: Context): void {
  if (ctx.method === "GET" || ctx.method === "HEAD") return;
  const method = takeQueryValue(ctx, METHOD_KEY)?.toUpperCase();
  if (ctx.method === "POST" && (method === "PUT" || method === "PATCH" || method === "DELETE"))
    ctx.method = method;
}
