import { createAdaptorServer } from "@hono/node-server";
import { Hono } from "hono";
import { html } from "hono/html";
import { otherRoutes } from "../data.ts";
import { listen } from "../../harness/listen.ts";
import { Page } from "./jsx-page.tsx";
import { modelFor } from "./model.ts";

const app = new Hono();
for (const { name, path } of otherRoutes()) app.get(path, (c) => c.text(name));
app.get("/members", (c) => c.html(html`<!doctype html>${(<Page {...modelFor(c.req.header("Cookie"))} />)}`));
app.get("/members/:id", (c) => c.text("members.show"));
listen(createAdaptorServer(app));
