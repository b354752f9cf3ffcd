import type { Context, Middleware } from "koa";
import { EVENT_STREAM } from "../clients/client.ts";
import { TURBO_STREAM } from "../clients/turbo.ts";
import { gateOf } from "../guards/gate.ts";
import { takeQueryValue } from "../request/own-query.ts";
import { perRequest } from "../request/per-request.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";
import { type Bus, FEED } from "./bus.ts";
import { memoryBus } from "./memory-bus.ts";
import { SharedLoads } from "./shared-loads.ts";

/** The query key for the position that a page was rendered at. */
export const AFTER = "waymark-after";
/** The query key that asks a page's own URL for its stream. */
export const FOLLOW = "waymark-live";
/** The query key by which an `EventSource`, which cannot set headers, names its library. */
const CLIENT = "waymark-client";

/** The options of `waymark()` for live streams. */
export interface LiveSettings {
  /** Carries changes to live streams. By default a `memoryBus()`. */
  bus?: Bus;
  /** Brings `ctx.state` up to date for an open stream, before its route's guards are asked again. */
  reloadState?: (ctx: Context) => unknown;
  /** Milliseconds between the heartbeats of an open stream. By default 15,000. */
  heartbeat?: number;
}

interface LiveState {
  readonly settings: LiveSettings;
  readonly bus: Bus;
  readonly loads: SharedLoads;
  /** The newest change when the request began, which is before its data is loaded. */
  readonly position: string | undefined;
  /** Whether this is a bare `<way-live/>` that asks for the changes to its page, instead of the page. */
  readonly followsPage: boolean;
}

const states = perRequest<LiveState>("live");

/** The step that notes where the bus stands, and understands and answers a stream's client. */
export function liveStreams(settings: LiveSettings): Middleware {
  const bus = settings.bus ?? memoryBus();
  const loads = new SharedLoads();
  return async (ctx, next) => {
    const request = requestOf(ctx);
    const followsPage = takeQueryValue(request, FOLLOW) !== undefined && ctx.method === "GET";
    states.set(request, { settings, bus, loads, position: bus[FEED].position, followsPage });
    adoptStreamQuery(request);
    await next();
    if (ctx.status === 403) settleStreamRefusal(ctx);
  };
}

export function liveOf(request: WaymarkRequest): LiveState {
  return states.get(request)!;
}

/** Moves a stream's own query values into the headers that mean the same, out of sight of signed links. */
function adoptStreamQuery(request: WaymarkRequest): void {
  const { ctx } = request;
  if (!ctx.url.includes("waymark-")) return;
  const { headers } = ctx.req;
  const position = takeQueryValue(request, AFTER);
  if (position) headers["last-event-id"] ||= position;
  const client = takeQueryValue(request, CLIENT);
  if (headers.accept !== EVENT_STREAM) return;
  if (client === "turbo") headers.accept += `, ${TURBO_STREAM}`;
  if (client === "htmx") Object.assign(headers, { "hx-request": "true", "hx-current-url": headers.referer });
}

/** A 403 makes a stream's client stop for good, which is wrong when a guard only failed to decide. */
function settleStreamRefusal(ctx: Context): void {
  if (ctx.get("Accept").startsWith(EVENT_STREAM) && gateOf(ctx).refusal?.error) answerUnavailable(ctx);
}

export function answerUnavailable(ctx: Context): void {
  ctx.status = 503;
  ctx.set({ "Retry-After": "1", "Cache-Control": "no-store" });
  // htmx 4 swaps in whatever an error says.
  ctx.body = "";
}
