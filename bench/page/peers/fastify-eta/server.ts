import view from "@fastify/view";
import { Eta } from "eta";
import Fastify from "fastify";
import { otherRoutes } from "../../data.ts";
import { listen } from "../../../harness/listen.ts";
import { modelFor } from "../model.ts";

const app = Fastify();
await app.register(view, { engine: { eta: new Eta() }, root: import.meta.dirname, production: true });
for (const { name, path } of otherRoutes()) app.get(path, async () => name);
app.get("/members", (request, reply) => reply.viewAsync("page.eta", modelFor(request.headers.cookie)));
app.get("/members/:id", async () => "members.show");
await app.ready();
listen(app.server);
