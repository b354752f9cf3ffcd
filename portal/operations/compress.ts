import { constants, gzipSync } from "node:zlib";
import type { Context, Next } from "koa";

const MIN_BYTES = 1024;
/** Up to this size, compressing holds up the process for about half a millisecond at most. */
const MAX_BYTES = 64 * 1024;
/** zlib clears its tables for each page. Those of the default size take longer, and make a small page no smaller. */
const OPTIONS = { level: constants.Z_BEST_SPEED, windowBits: 13, memLevel: 6 };

/**
 * Compresses a small, finished page in one call. koa-compress would pass it through a stream and another thread,
 * which costs several times the compression itself. Put this after koa-compress, which takes all other answers.
 */
export async function compressSmallPages(ctx: Context, next: Next): Promise<void> {
  await next();
  const { body } = ctx;
  const isSmall = Buffer.isBuffer(body) && body.length >= MIN_BYTES && body.length <= MAX_BYTES;
  if (!isSmall || ctx.type !== "text/html" || !ctx.acceptsEncodings("gzip")) return;
  ctx.body = gzipSync(body, OPTIONS);
  ctx.set("Content-Encoding", "gzip");
}
