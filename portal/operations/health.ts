import type { IncomingMessage, ServerResponse } from "node:http";
import type { Context } from "koa";
import { ping } from "../database/ping.ts";

/** Redis is not asked: without it only live updates pause, so the process should stay in service. */
export async function checkHealth(ctx: Context): Promise<void> {
  await ping(ctx.state.db);
  ctx.body = "ok";
}

/** For every request, until the database has first been reached and the app can be made. */
export function answerNotReady(_request: IncomingMessage, response: ServerResponse): void {
  response.writeHead(503, { "Content-Type": "text/plain", "Cache-Control": "no-store", "Retry-After": "5" });
  response.end("The portal is waiting for its database. Please try again in a moment.\n");
}
