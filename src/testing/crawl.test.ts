import { PassThrough } from "node:stream";
import Koa from "koa";
import mount from "koa-mount";
import { anyone, createRouter, guard, waymark } from "koa-waymark";
import { crawl } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { serve } from "../../test/serve.ts";

const staff = guard("staff", ({ state }) => state.role === "staff");
const users = { visitor: null, staff: (agent) => agent.post("/sign-in") };

/** A list without an end, a member for every number, and whatever `extra` puts on the home page. */
function createSite(extra = () => "", options = {}) {
  const html = (render) => (ctx) => Object.assign(ctx, { type: "html", body: render(ctx) });
  const a = (href) => `<a href="${href}">link</a>`;
  const router = createRouter()
    .get(
      "list",
      "/members",
      staff,
      html(({ links, query }) => {
        const page = Number(query.page ?? 0) + 1;
        return a(`?page=${page}`) + a(`?page=${page}&amp;sort=name`) + a(links.to("member", { id: page }));
      }),
    )
    .get(
      "member",
      "/members/:id",
      staff,
      html(({ links }) => `<p id="p" hx-get="${links.to("part")}"></p>`),
    )
    .use(anyone)
    .get(
      "home",
      "/",
      html((ctx) => (ctx.state.role ? a(ctx.links.to("list")) : "") + extra(ctx.links)),
    )
    .get("part", "/part", (ctx) => void (ctx.status = ctx.client.target === "p" ? 204 : 400))
    .get("moved", "/moved", (ctx) => ctx.redirect(ctx.query.to))
    .get("events", "/events", (ctx) => {
      Object.assign(ctx, { type: "text/event-stream", body: new PassThrough() });
      ctx.body.write(":\n\n");
    })
    .post("sign-in", "/sign-in", (ctx) => void (ctx.body = ctx.cookies.set("role", "staff") && ""));
  const session = (ctx, next) => ((ctx.state.role = ctx.cookies.get("role")), next());
  return waymark({ routers: [router], use: [session], ...options });
}

const toApp = (middleware) => Object.assign(new Koa(), { silent: true }).use(middleware);

test("the table shows who got where", async () => {
  const report = await crawl(toApp(createSite((links) => `<p sse-connect="${links.to("events")}"></p>`)), {
    users,
  });
  expect(`${report}`.split("\n")).toEqual([
    "route   visitor  staff",
    "list    -        200",
    "member  -        200",
    "home    200      200",
    "part    -        204",
    "moved   -        -",
    "events  200      200",
  ]);
  expect(report.table.list).toEqual({ visitor: undefined, staff: 200 });
});

test("a lazy fragment is fetched for its slot", async () => {
  const slot = (id) => toApp(createSite(() => `<div id="${id}" data-way-load="/part"></div>`));
  expect((await crawl(slot("p"))).table.part).toEqual({ visitor: 204 });
  await expect(crawl(slot("other"))).rejects.toThrow("400 for /part");
});

test("a route is tried a stated number of times for each set of query keys", async () => {
  const { requests } = await crawl(toApp(createSite()), { users, perRoute: 2 });
  const urls = (name) => requests.filter(({ route }) => route === name).map(({ url }) => url);
  expect(urls("member")).toEqual(["/members/1", "/members/2"]);
  expect(urls("list")).toEqual([
    "/members",
    "/members?page=1",
    "/members?page=1&sort=name",
    "/members?page=2",
    "/members?page=2&sort=name",
  ]);
  await expect(crawl(toApp(createSite()), { users, perRoute: Infinity, limit: 20 })).rejects.toThrow(
    "not over after 20 requests",
  );
});

test("every dead or forbidden link is listed with its page", async () => {
  const app = toApp(
    createSite(
      () => `<a href="/members"></a><a href="/moved?to=/gone"></a><i hx-get="/part"></i>
        <link rel="stylesheet" href="/a.css"><script src="/a.js"></script>`,
    ),
  );
  await expect(crawl(app)).rejects.toThrow(
    [
      "5 links are dead or forbidden:",
      "  visitor: 403 for /members, linked on /",
      "  visitor: 404 for /moved?to=/gone → /gone, linked on /",
      "  visitor: 400 for /part (as htmx4), linked on /",
      "  visitor: 404 for /a.css, linked on /",
      "  visitor: 404 for /a.js, linked on /",
    ].join("\n"),
  );
  await expect(crawl(app, { skip: (url) => !/^\/(a\.js)?$/.test(url) })).rejects.toThrow("1 link is");
});

test("other origins are left alone", async () => {
  let reached = 0;
  const { origin } = await serve(() => reached++);
  const site = createSite(
    () => `<a href="${origin}"></a><a href="/moved?to=${origin}"></a><a href="mailto:a@example.org"></a>`,
  );
  expect((await crawl(toApp(site))).table.moved).toEqual({ visitor: 302 });
  expect(reached).toBe(0);
});

test("the table is the same under a base, a mount, and from a URL", async () => {
  const { table } = await crawl(toApp(createSite()), { users });
  expect((await crawl(toApp(createSite(undefined, { base: "/fund" })), { users })).table).toEqual(table);
  const routes = createSite();
  const { app, origin } = await serve(mount("/a/b", routes));
  expect((await crawl(app, { users, routes, prefix: "/a/b" })).table).toEqual(table);
  expect((await crawl(`${origin}/a/b`, { users, routes })).table).toEqual(table);
  const unnamed = await crawl(`${origin}/a/b`, { users });
  expect(Object.keys(unnamed.table)).toEqual(["/", "/members", "/members/:number", "/part"]);
});
