import { Agent, type IncomingHttpHeaders, request } from "node:http";
import { pipeline } from "node:stream";
import type { Connect } from "vite";
import { NOT_AN_ASSET } from "./protocol.ts";

const OF_ONE_CONNECTION = /^(:.*|connection|keep-alive|upgrade|transfer-encoding|content-length|expect)$/;

/** Asks the command's Vite server for each file that a browser reads, so that pages and scripts have one origin. */
export function forwardToVite(port: number): Connect.NextHandleFunction {
  const agent = new Agent({ keepAlive: true });
  return ({ method, url: path, headers }, response, next) => {
    if (method !== "GET" && method !== "HEAD") return next();
    const asked = request({ agent, host: "127.0.0.1", port, method, path, headers: passable(headers) });
    asked.on("response", (answer) => {
      if (answer.headers[NOT_AN_ASSET]) {
        answer.resume();
        return next();
      }
      response.writeHead(answer.statusCode!, passable(answer.headers));
      // A browser that leaves early is no error.
      pipeline(answer, response, () => {});
    });
    asked.on("error", next).end();
  };
}

function passable(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !OF_ONE_CONNECTION.test(name)));
}
