import { once } from "node:events";
import { request } from "node:http";
import { type ClientHttp2Session, connect } from "node:http2";
import type { Readable } from "node:stream";

/** What a proxy would put on one connection. */
const STREAMS_A_SESSION = 100;

/** Sends a request, and gives the body of its answer. Rejects for an error's status. */
export type Send = (method: string, path: string, headers?: Record<string, string>) => Promise<Readable>;

/** Each request has a connection of its own. */
export function overHttp1(origin: string): Send {
  return async (method, path, headers) => {
    const [response] = await once(
      request(origin + path, { method, headers, agent: false }).end(),
      "response",
    );
    checkStatus(response.statusCode);
    return response;
  };
}

export function overHttp2(origin: string): Send {
  let session: ClientHttp2Session;
  let count = 0;
  return async (method, path, headers) => {
    if (count++ % STREAMS_A_SESSION === 0) session = connect(origin).on("error", () => {});
    const stream = session.request({ ":method": method, ":path": path, ...headers }).end();
    const [head] = await once(stream, "response");
    checkStatus(head[":status"]);
    return stream;
  };
}

function checkStatus(status: number): void {
  if (status >= 300) throw new Error(`A request got ${status}.`);
}
