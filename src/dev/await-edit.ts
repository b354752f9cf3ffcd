import type { Context, Next } from "koa";
import { viteBridge } from "./vite-bridge.ts";

/** Makes sure that a request which comes after an edit is answered by the edited code. */
export async function awaitEdit(ctx: Context, next: Next): Promise<void> {
  const bridge = viteBridge();
  await bridge.edit;
  if (!bridge.isReplaced) return next();
  // A connection that is kept alive would stay with this process. A relative URL is right under any prefix.
  ctx.status = 307;
  ctx.set({ Location: ctx.originalUrl.replace(/^[^?]*\//, "./"), Connection: "close" });
}
