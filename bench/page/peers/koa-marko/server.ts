// Koa and Marko joined by hand: a stream for the body, and router.url() for the links.
import { Readable } from "node:stream";
import Router from "@koa/router";
import Koa from "koa";
import { otherRoutes } from "../../data.ts";
import { listen } from "../../../harness/listen.ts";
import { modelFor } from "../model.ts";
import Page from "./page.marko";

const router = new Router();
const url = (name: string, params?: object): string => `${router.url(name, params)}`;

for (const { name, path } of otherRoutes()) router.get(name, path, (ctx) => void (ctx.body = name));
router.get("members.list", "/members", (ctx) => {
  ctx.type = "html";
  ctx.body = Readable.from(Page.render({ ...modelFor(ctx.get("Cookie")), url }));
});
router.get("members.show", "/members/:id", (ctx) => void (ctx.body = "members.show"));

const app = new Koa().use(router.routes());
// Koa logs each client that leaves during a stream, as the load generator does when a round ends.
app.silent = true;
listen(app);
