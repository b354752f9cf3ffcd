// The limit: node:http, sending pages that were rendered at start-up.
import { createServer } from "node:http";
import { join } from "node:path";
import { Eta } from "eta";
import { users } from "../data.ts";
import { listen } from "../../harness/listen.ts";
import { modelFor } from "./model.ts";

const eta = new Eta({ views: join(import.meta.dirname, "fastify-eta") });
const pages = new Map(
  [...users.keys()].map((cookie) => [cookie, Buffer.from(eta.render("page", modelFor(cookie)))]),
);

listen(
  createServer((request, response) => {
    response.setHeader("Content-Type", "text/html; charset=utf-8").end(pages.get(request.headers.cookie));
  }),
);
