import type { Context, Next } from "koa";
import { gateOf } from "../guards/gate.ts";

/**
 * The step that keeps an answer behind a guard out of every cache, unless the app has set its own caching.
 * Otherwise Back would show the page after its user has signed out, and a proxy could give it to another.
 */
export async function keepOutOfCaches(ctx: Context, next: Next): Promise<void> {
  await next();
  const { res } = ctx;
  const { passed, refusal } = gateOf(ctx);
  if (passed.length === 0 && !refusal) return;
  if (!res.hasHeader("Cache-Control") && !res.hasHeader("Expires")) ctx.set("Cache-Control", "no-store");
}
