import type { Context } from "koa";
import { ping } from "../database/ping.ts";

/** Redis is not asked: without it only live updates pause, so the process should stay in service. */
export async function checkHealth(ctx: Context): Promise<void> {
  await ping(ctx.state.db);
  ctx.body = "ok";
}
