import { once } from "node:events";
import Koa from "koa";
import { onTestFinished } from "vitest";

/** Serves middleware on a loopback port until the test ends. `errors` collects the app's error events. */
export async function serve(middleware, appOptions = {}) {
  const app = new Koa(appOptions);
  const errors = [];
  app.on("error", (error) => errors.push(error));
  for (const each of [middleware].flat()) app.use(each);
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const origin = `http://127.0.0.1:${server.address().port}`;
  const request = (path, init = {}) => fetch(origin + path, { redirect: "manual", ...init });
  const text = async (path, headers = {}) => (await request(path, { headers })).text();
  const status = async (path, headers = {}) => (await request(path, { headers })).status;
  return { app, server, origin, errors, request, text, status };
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
