import type { Context, Next } from "koa";
import { hasGuardedParts } from "../answers/guarded-parts.ts";
import { gateOf } from "../guards/gate.ts";
import { requestOf } from "../request/request.ts";

/**
 * The step that keeps an answer behind a guard out of every cache, unless the app has set its own caching.
 * Otherwise Back would show the page after its user has signed out, and a proxy could give it to another.
 */
export async function keepOutOfCaches(ctx: Context, next: Next): Promise<void> {
  const request = requestOf(ctx);
  await next();
  const { res } = ctx;
  const { passed, refusal } = gateOf(ctx);
  if (passed.length === 0 && !refusal && !hasGuardedParts(request)) return;
  if (!res.hasHeader("Cache-Control") && !res.hasHeader("Expires")) ctx.set("Cache-Control", "no-store");
}
