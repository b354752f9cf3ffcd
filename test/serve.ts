import { once } from "node:events";
import { get } from "node:http";
import Koa from "koa";
import { onTestFinished } from "vitest";
import { overHttp2 } from "./http2.ts";

/** The tests of streams run a second time, in the project "http2". */
const isHttp2 = process.env.HTTP_VERSION === "2";

/**
 * Serves middleware on a loopback port until the test ends. `errors` collects the app's error events.
 * `open(path)` starts a request whose `body`, a promise of a Node stream, is read only as far as the test reads it.
 */
export async function serve(middleware, appOrOptions = {}) {
  const app = appOrOptions instanceof Koa ? appOrOptions : new Koa(appOrOptions);
  const errors = [];
  app.on("error", (error) => errors.push(error));
  for (const each of [middleware].flat()) app.use(each);
  const { disconnect, ...served } = await (isHttp2 ? overHttp2 : overHttp1)(app);
  onTestFinished(() => {
    disconnect();
    served.server.close();
  });
  const text = async (path, headers = {}) => (await served.request(path, { headers })).text();
  const status = async (path, headers = {}) => (await served.request(path, { headers })).status;
  return { ...served, app, errors, text, status };
}

async function overHttp1(app) {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const request = (path, init = {}) => fetch(origin + path, { redirect: "manual", ...init });
  function open(path) {
    const sent = get(origin + path).on("error", () => {});
    return { body: new Promise((resolve) => sent.on("response", resolve)), leave: () => sent.destroy() };
  }
  return { server, origin, request, open, disconnect: () => server.closeAllConnections() };
}

/** Reads a streamed body step by step: `until("x")` gives all that has arrived once it holds "x". */
export function reading(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  const until = async (marker) => {
    while (marker === undefined || !text.includes(marker)) {
      const { value, done } = await reader.read();
      if (done && marker === undefined) break;
      if (done) throw new Error(`The body ended without ${marker}: ${text}`);
      text += value;
    }
    return text;
  };
  return { until, rest: () => until(), leave: () => reader.cancel() };
}
