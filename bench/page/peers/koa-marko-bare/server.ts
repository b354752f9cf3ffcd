// The limit for anything on Koa and Marko: no guards, links as strings, each menu rendered at start-up, one buffer.
import Router from "@koa/router";
import Koa from "koa";
import { otherRoutes, users } from "../../data.ts";
import { listen } from "../../../harness/listen.ts";
import Branch from "../koa-marko/branch.marko";
import { modelFor } from "../model.ts";
import Page from "./page.marko";

const paths = new Map(
  [{ name: "members.list", path: "/members" }, ...otherRoutes()].map((each) => [each.name, each.path]),
);
const url = (name: string): string => paths.get(name)!;
const menus = new Map(
  [...users.keys()].map((cookie) => {
    const blocks = modelFor(cookie).menu.map((group) => Branch.render({ group, level: 2, url }).toString());
    return [cookie, Buffer.from(blocks.join("")).toString()];
  }),
);

const router = new Router();
for (const { name, path } of otherRoutes()) router.get(path, (ctx) => void (ctx.body = name));
router.get("/members", (ctx) => {
  const cookie = ctx.get("Cookie");
  ctx.type = "html";
  ctx.body = Buffer.from(Page.render({ ...modelFor(cookie), menuMarkup: menus.get(cookie)! }).toString());
});
router.get("/members/:id", (ctx) => void (ctx.body = "members.show"));
listen(new Koa().use(router.routes()));
