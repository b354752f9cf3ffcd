import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request as forward } from "node:http";
import { join } from "node:path";
import { answerOfRelease, isStream } from "./release-server.ts";

export const LIBRARIES = {
  htmx2: "htmx2/dist/htmx.min.js",
  htmx4: "htmx.org/dist/htmx.min.js",
  turbo: "@hotwired/turbo/dist/turbo.es2017-umd.js",
};

/** One address, which answers as release 0.2.0 did until `deploy()`, and then passes each request on to `newServer`. */
export async function openSite(library, newServer) {
  const script = readFileSync(join(import.meta.dirname, "../../node_modules", LIBRARIES[library]));
  const oldStreams = new Set();
  const faults = [];
  let isDeployed = false;

  async function replay(request, response) {
    // Whether Turbo prefetches a link depends on how long the pointer rests on it.
    if (request.headers["x-sec-purpose"]) return void response.writeHead(503).end();
    const answer = await answerOfRelease(request, library);
    response.writeHead(answer.status, answer.headers).write(answer.body);
    if (isStream(answer) && !isDeployed)
      oldStreams.add(response.once("close", () => oldStreams.delete(response)));
    else response.end();
  }

  function passOn(request, response) {
    const { method, url, headers } = request;
    const upstream = forward(newServer + url, { method, headers, agent: false }, (answer) => {
      response.writeHead(answer.statusCode, answer.rawHeaders).flushHeaders();
      answer.on("error", () => response.destroy()).pipe(response);
    });
    request.pipe(upstream.on("error", () => response.destroy()));
    response.once("close", () => upstream.destroy());
  }

  const server = createServer((request, response) => {
    if (request.url === "/library.js") response.setHeader("Content-Type", "text/javascript").end(script);
    else if (isDeployed) passOn(request, response);
    else
      replay(request, response).catch((error) => {
        faults.push(error.message);
        response.destroy();
      });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** The requests that the recording could not answer. */
    faults,
    hasOldStream: () => oldStreams.size > 0,
    deploy() {
      isDeployed = true;
      for (const stream of oldStreams) stream.end();
    },
    close() {
      server.close().closeAllConnections();
    },
  };
}
