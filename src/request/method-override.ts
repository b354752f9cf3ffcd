import type { Context, Next } from "koa";
import { isRead } from "../base/methods.ts";
import { takeQueryValue } from "./own-query.ts";
import { requestOf } from "./request.ts";

/** In the query, not the body, so that a request can be routed and guarded before its body is read. */
export const METHOD_KEY = "_method";

/** The step that lets a form without JavaScript, which can only post, mean PUT, PATCH or DELETE. */
export function overrideMethod(ctx: Context, next: Next): Promise<void> {
  if (isRead(ctx.method)) return next();
  const request = requestOf(ctx);
  const method = takeQueryValue(request, METHOD_KEY)?.toUpperCase();
  if (ctx.method === "POST" && (method === "PUT" || method === "PATCH" || method === "DELETE"))
    request.method = ctx.method = method;
  return next();
}
