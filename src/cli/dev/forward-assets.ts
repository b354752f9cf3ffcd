import { Agent, type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import type { Server } from "node:net";
import { finished } from "node:stream";
import type { Connect } from "vite";
import { APP_ADDRESS, LOOPBACK, NOT_AN_ASSET } from "./protocol.ts";

const OF_ONE_CONNECTION = /^(:.*|connection|keep-alive|upgrade|transfer-encoding|content-length|expect)$/;
/** A path as a browser writes it. Node's client throws for some others. */
const PLAIN_PATH = /^\/[!-~]*$/;

/** Asks the command's Vite server for each file that a browser reads, so that pages and scripts have one origin. */
export function forwardToVite(port: number): Connect.NextHandleFunction {
  const agent = new Agent({ keepAlive: true });
  return (incoming, response, next) => {
    const { method, url: path } = incoming;
    if ((method !== "GET" && method !== "HEAD") || !PLAIN_PATH.test(path!)) return next();
    const headers = { ...passable(incoming.headers), [APP_ADDRESS]: addressOf(incoming) };
    const asked = request({ agent, host: LOOPBACK, port, method, path, headers });
    asked.on("response", (answer) => {
      if (answer.headers[NOT_AN_ASSET]) {
        answer.resume();
        return next();
      }
      response.writeHead(answer.statusCode!, passable(answer.headers));
      // The browser may have left by now, for which `pipeline` would throw.
      answer.on("error", () => response.destroy()).pipe(response);
      finished(response, () => answer.destroy());
    });
    asked.on("error", next).end();
  };
}

function passable(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_CONNECTION.test(name)));
}

/** Where the server listens that took this request. An app may have others, such as one for metrics. */
function addressOf({ socket }: IncomingMessage): string {
  const listening = (socket as { server?: Server }).server?.address();
  return typeof listening === "object" && listening ? listening.address : LOOPBACK;
}
