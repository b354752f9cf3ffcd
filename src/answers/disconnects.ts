import type { BaseContext, Context } from "koa";
import { hasClosed } from "../base/connection.ts";

/** What Node calls it when the other side hangs up. */
const DISCONNECTS = new Set([
  "ERR_STREAM_PREMATURE_CLOSE",
  "ERR_STREAM_UNABLE_TO_PIPE",
  "ERR_HTTP2_INVALID_STREAM",
  "ERR_HTTP2_SESSION_ERROR",
  "ERR_HTTP2_STREAM_ERROR",
  "ECONNRESET",
  "EPIPE",
]);

/**
 * Koa reports a client that leaves mid-stream as an error of the app. Compression makes a stream of any body, so
 * this is set on the prototype of the app's contexts.
 */
export function ignoreDisconnects(prototype: BaseContext): void {
  const { onerror } = prototype;
  prototype.onerror = function (this: Context, error: NodeJS.ErrnoException) {
    // While the client is still there, these codes come from something else, such as a database.
    if (!DISCONNECTS.has(error?.code ?? "") || (this.writable && !hasClosed(this.res)))
      onerror.call(this, error);
  };
}
