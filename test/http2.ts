import { once } from "node:events";
import { connect, constants, createServer } from "node:http2";
import { PassThrough, Readable } from "node:stream";
import { createBrotliDecompress, createGunzip } from "node:zlib";

const DECODERS = { gzip: createGunzip, br: createBrotliDecompress };

/** Serves a Koa app over HTTP/2, with a client of the same shape as in `serve.ts`: `fetch` speaks HTTP/1.1 only. */
export async function overHttp2(app) {
  const server = createServer(app.callback());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const session = connect(origin).on("error", () => {});

  const begin = (path, { method = "GET", headers, body } = {}) =>
    session.request({ ":path": path, ":method": method, ...headers }, { endStream: false }).end(body);

  async function request(path, init) {
    const stream = begin(path, init);
    const [head] = await once(stream, "response");
    const headers = Object.entries(head)
      .filter(([name]) => !name.startsWith(":"))
      .flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
    const decoder = DECODERS[head["content-encoding"]]?.() ?? new PassThrough();
    stream.on("error", () => decoder.destroy(new Error("terminated")));
    // A browser that leaves cancels its stream, and keeps the connection.
    decoder.on("close", () => stream.close(constants.NGHTTP2_CANCEL));
    const body = Readable.toWeb(stream.pipe(decoder));
    return new Response([204, 304].includes(head[":status"]) ? null : body, {
      status: head[":status"],
      headers,
    });
  }

  function open(path) {
    const stream = begin(path).on("error", () => {});
    return {
      body: new Promise((resolve) => stream.on("response", () => resolve(stream))),
      leave: () => stream.close(constants.NGHTTP2_CANCEL),
    };
  }

  return { server, origin, request, open, disconnect: () => session.destroy() };
}
