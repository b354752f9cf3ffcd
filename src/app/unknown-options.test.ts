import Router from "@koa/router";
import { allOf, anyone, createLinks, form, fragment, guard, memoryBus, waymark } from "koa-waymark";
import { redisBus } from "koa-waymark/redis";
import { crawl, createAgent, menuOf } from "koa-waymark/testing";
import * as v from "valibot";
import { expect, test } from "vitest";
import { say, serveHandler } from "../../test/site.ts";
import plugin from "../run/vite.ts";

const refusal = (owner, wrong, right) => `${owner} has no option "${wrong}". Did you mean "${right}"?`;
const links = createLinks(new Router().get("home", "/", say("")));
const views = (options) => [{ prefix: "./", suffix: ".marko", templates: {}, ...options }];

test.each([
  ["waymark()", "menus", "menu", (options) => waymark({ routers: [], ...options })],
  ["createLinks()", "bases", "base", (options) => createLinks(new Router(), options)],
  ["A link", "querry", "query", (options) => links.to("home", {}, options)],
  ['The guard "staff"', "otherwize", "otherwise", (options) => guard("staff", () => true, options)],
  ['The guard "allOf(anyone)"', "named", "name", (options) => allOf([anyone], options)],
  ['The fragment "rows"', "swop", "swap", (options) => fragment("rows", "view", {}, options)],
  ["A view resolver", "pattern", "patterns", (options) => waymark({ routers: [], views: views(options) })],
  ["form()", "limit", "limits", (options) => form(v.object({}), options)],
  ["memoryBus()", "histroy", "history", memoryBus],
  ["redisBus()", "onerror", "onError", (options) => redisBus({ url: "redis://127.0.0.1:1", ...options })],
  ["The Vite plugin", "routeDir", "routesDir", plugin],
])("%s refuses a misspelt option, and names the nearest", (owner, wrong, right, make) => {
  expect(() => make({ [wrong]: 1 })).toThrow(refusal(owner, wrong, right));
});

test.each([
  ["A link", "signedfor", "signedFor", (ctx, options) => ctx.links.to("home", {}, options)],
  ["A link", "querry", "query", (ctx, options) => ctx.links.allows("home", {}, options)],
  ["ctx.redirectTo()", "state", "status", (ctx, options) => ctx.redirectTo("home", {}, options)],
  ["ctx.forward()", "querry", "query", (ctx, options) => ctx.forward("home", {}, options)],
  ["ctx.view()", "fragment", "fragments", (ctx, options) => ctx.view("page", {}, options)],
  ["ctx.fragments()", "models", "model", (ctx, options) => ctx.fragments([], options)],
  ["ctx.live()", "topics", "topic", (ctx, options) => ctx.live(options)],
])("in a handler, %s refuses %s", async (owner, wrong, right, answer) => {
  const { status, errors } = await serveHandler((ctx) => answer(ctx, { [wrong]: 1 }));
  expect(await status("/")).toBe(500);
  expect(errors.map(({ message }) => message)).toEqual([refusal(owner, wrong, right)]);
});

test.each([
  ["createAgent()", "header", "headers", createAgent],
  ["A request", "taget", "target", (app, options) => createAgent(app).get("/", options)],
  ["listen()", "header", "headers", (app, options) => createAgent(app).listen("/", options)],
  [
    "click()",
    "folow",
    "follow",
    async (app, options) => (await createAgent(app).get("/")).click("a", options),
  ],
  [
    "submit()",
    "buton",
    "button",
    async (app, options) => (await createAgent(app).get("/")).submit("form", {}, options),
  ],
  ["crawl()", "user", "users", crawl],
  ["menuOf()", "locales", "locale", (app, options) => menuOf(app, {}, options)],
])(
  "in the test kit, %s refuses %s, since the test would check less than it says",
  async (owner, wrong, right, use) => {
    const { app } = await serveHandler(say(`<a href="/">Home</a><form></form>`));
    await expect(async () => use(app, { [wrong]: 1 })).rejects.toThrow(refusal(owner, wrong, right));
  },
);
