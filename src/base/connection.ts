// Koa's types know HTTP/1 only. Under `node:http2`, a response tells these things through its stream.
import type { ServerResponse } from "node:http";
import type { Http2ServerResponse } from "node:http2";

/** Whether the response is over: it has been sent, or the client has left. */
export function hasClosed(res: ServerResponse): boolean {
  const stream = http2StreamOf(res);
  return stream ? stream.closed || stream.destroyed : res.closed;
}

/** Whether the buffers on the way to the client are full. */
export function isBackedUp(res: ServerResponse): boolean {
  return (http2StreamOf(res) ?? res).writableNeedDrain;
}

/** Breaks a response off in such a way that the client sees a failure. */
export function breakOff(res: ServerResponse): void {
  // Without an error, HTTP/2 would tell the client that all is well.
  const error = Object.assign(new Error("The response was broken off."), { code: "ECONNRESET" });
  res.destroy(http2StreamOf(res) && error);
}

function http2StreamOf(res: ServerResponse): Http2ServerResponse["stream"] | undefined {
  return (res as Partial<Pick<Http2ServerResponse, "stream">>).stream;
}
