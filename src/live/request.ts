import type { Context } from "koa";
import { takeQueryValue } from "../base/query-switch.ts";
import { TURBO_STREAM } from "../clients/turbo.ts";
import { gateOf } from "../guards/gate.ts";
import { EVENT_STREAM } from "../answers/event-stream.ts";

/** The query key for the position that a page was rendered at. */
export const AFTER = "waymark-after";
/** The query key by which an `EventSource`, which cannot set headers, names its library. */
const CLIENT = "waymark-client";

/** Moves a stream's own query values into the headers that mean the same, out of sight of signed links. */
export function adoptStreamQuery(ctx: Context): void {
  if (!ctx.url.includes("waymark-")) return;
  const { headers } = ctx.req;
  const position = takeQueryValue(ctx, AFTER);
  if (position) headers["last-event-id"] ||= position;
  const client = takeQueryValue(ctx, CLIENT);
  if (headers.accept !== EVENT_STREAM) return;
  if (client === "turbo") headers.accept += `, ${TURBO_STREAM}`;
  if (client === "htmx") Object.assign(headers, { "hx-request": "true", "hx-current-url": headers.referer });
}

/** A 403 makes a stream's client stop for good, which is wrong when a guard only failed to decide. */
export function settleStreamRefusal(ctx: Context): void {
  if (ctx.get("Accept").startsWith(EVENT_STREAM) && gateOf(ctx).refusal?.error) answerUnavailable(ctx);
}

export function answerUnavailable(ctx: Context): void {
  ctx.status = 503;
  ctx.set({ "Retry-After": "1", "Cache-Control": "no-store" });
  // htmx 4 swaps in whatever an error says.
  ctx.body = "";
}
