import type { Context } from "koa";
import { EVENT_STREAM } from "../clients/client.ts";
import { BodyStream } from "./body-stream.ts";

/** Starts an answer of server-sent events. */
export function openEventStream(ctx: Context): BodyStream {
  ctx.type = EVENT_STREAM;
  // `no-transform` keeps compression off, which would cost each open stream far more memory than the rest.
  ctx.set("Cache-Control", "no-store, no-transform");
  return new BodyStream(ctx);
}

/** One unnamed event, the kind that all clients swap. Each line break, `\r` too, starts a new data line. */
export function toEvent(html: string): string {
  return `data: ${html.replace(/\r\n|\r|\n/g, "\ndata: ")}\n\n`;
}
