import Router from "@koa/router";
import fc from "fast-check";
import Koa from "koa";
import { createLinks, LinkError } from "koa-waymark";
import { describe, expect, test } from "vitest";
import * as random from "../../test/random-routes.ts";
import { codeOf, say } from "../../test/site.ts";

const linkTo = (pattern, params, options, settings) =>
  createLinks(new Router().get("r", pattern, say()), settings).to("r", params, options);

describe("values", () => {
  test.each([
    ["/members/:id", { id: 7, name: "ignored" }, "/members/7"],
    ["/members/:id", { id: 0 }, "/members/0"],
    ["/members/:id", { id: 2n ** 70n }, "/members/1180591620717411303424"],
    ["/members/:id", { id: 1e21 }, "/members/1e%2B21"],
    ["/tags/:tag", { tag: "50% / Ünï?#" }, "/tags/50%25%20%2F%20%C3%9Cn%C3%AF%3F%23"],
    ["/find/:query", { query: "rates" }, "/find/rates"],
    ["/files/*path", { path: "2026/q 1.pdf" }, "/files/2026/q%201.pdf"],
    ["/files/*path", { path: [2026, "q 1"] }, "/files/2026/q%201"],
    ["/files/*path", { path: "folder/" }, "/files/folder/"],
    ["/members{/:id}", { id: 3 }, "/members/3"],
    ["/members{/:id}", { id: null }, "/members"],
    ["{/:locale}", undefined, "/"],
    ["/report.:format", { format: "csv" }, "/report.csv"],
  ])("%s with %o is %s", (pattern, params, expected) => expect(linkTo(pattern, params)).toBe(expected));

  test.each([
    ["/members/:id", {}, "missing-param"],
    ["/members/:id", { id: null }, "missing-param"],
    ["/members/:id{/:tab}", { tab: "x" }, "missing-param"],
    ["/members/:id", { id: "" }, "invalid-value"],
    ["/members/:id", { id: { id: 1 } }, "invalid-value"],
    ["/members/:id", { id: [1] }, "invalid-value"],
    ["/members/:id", { id: NaN }, "invalid-value"],
    ["/members/:id", { id: true }, "invalid-value"],
    ["/members/:id", { id: "\uD800" }, "invalid-value"],
    ["/*path", { path: "/example.org" }, "invalid-value"],
    ["/*path", { path: [] }, "invalid-value"],
    ["/members/:id", { id: "." }, "dot-segment"],
    ["/files/*path", { path: "a/../b" }, "dot-segment"],
    ["/archive{/:year{/:month}}", { month: 4 }, "dropped-value"],
    ["/archive{/:year}{/:month}", { month: 4 }, "misread-value"],
    ["/:name.:format", { name: "a", format: "tar.gz" }, "misread-value"],
    ["/files/*path", { path: ["a/b"] }, "misread-value"],
    ["/über", {}, "unlinkable-route"],
    [/^\/old/, {}, "unlinkable-route"],
  ])("%s with %o is refused: %s", (pattern, params, code) =>
    expect(codeOf(() => linkTo(pattern, params))).toBe(code),
  );
});

describe("query, hash and prefix", () => {
  test.each([
    [{ tab: ["a", "b"], n: 0, on: false, q: "", gone: null }, "?tab=a&tab=b&n=0&on=false&q="],
    [
      [
        ["t", 1],
        ["x", "a b&c"],
        ["t", 2],
      ],
      "?t=1&x=a+b%26c&t=2",
    ],
    [new URLSearchParams("b=1&a=2&b=3"), "?b=1&a=2&b=3"],
    [{ gone: undefined }, ""],
  ])("%o gives %s", (query, search) => expect(linkTo("/a", {}, { query })).toBe(`/a${search}`));

  test.each([[{ when: new Date() }], ["a=1"], [{ n: Infinity }], [["a"]]])(
    "the query %o is refused",
    (query) => expect(codeOf(() => linkTo("/a", {}, { query }))).toBe("invalid-value"),
  );

  test("an absolute link has the origin, the base and the hash", () => {
    const settings = { base: "/portal/", origin: "https://example.org:443" };
    expect(linkTo("/a", {}, { absolute: true, hash: "to p" }, settings)).toBe(
      "https://example.org/portal/a#to%20p",
    );
    expect(codeOf(() => linkTo("/a", {}, { absolute: true }))).toBe("missing-origin");
  });

  test.each([
    { base: "portal" },
    { base: "//host" },
    { base: "/a/.." },
    { origin: "example.org" },
    { origin: "https://a/b" },
    { secret: "short" },
  ])("%o is refused", (settings) =>
    expect(codeOf(() => linkTo("/a", {}, {}, settings))).toBe("invalid-option"),
  );
});

describe("targets", () => {
  test("an unknown name is answered with the nearest", () => {
    const links = createLinks(new Router().get("members.show", "/m", say()).get("home", "/", say()));
    expect(() => links.to("members.shw")).toThrow(
      'No route is named "members.shw". Did you mean "members.show"?',
    );
    expect(() => links.to("something else entirely")).toThrow('Choose from "members.show", "home".');
  });

  test("one name on two handlers is refused at once", () => {
    const router = new Router().get("a", "/one", say()).post("a", "/two", say());
    expect(() => createLinks(router)).toThrow('GET /one ("a") and POST /two ("a")');
  });

  test("of a handler's several paths, the first is its link", () => {
    const list = say();
    const router = new Router();
    router.register(["/members", "/people"], ["GET"], list, { name: "list" });
    expect([createLinks(router).to("list"), createLinks(router).to(list)]).toEqual(["/members", "/members"]);
    expect(codeOf(() => createLinks(router).to(say()))).toBe("unknown-route");
  });

  test("a nested router's only route of a method is found, and several are listed", () => {
    const child = new Router().get("/:id", say()).post("a", "/a", say()).post("b", "/b", say());
    const links = createLinks(new Router({ prefix: "/api" }).use("/teams/:team", child.routes()));
    expect(links.to({ router: child, method: "get" }, { team: 1, id: 2 })).toBe("/api/teams/1/2");
    expect(() => links.to({ router: child, method: "POST" })).toThrow(
      /2 POST routes.*\/a \("a"\).*\/b \("b"\)/s,
    );
    expect(codeOf(() => links.to({ router: child, method: "PUT" }))).toBe("unknown-route");
    expect(() => links.to({ router: child })).toThrow("or to { router, method }");
  });

  test("a URL that an earlier named route of the method would take is refused", () => {
    const first = new Router()
      .get("new", "/members/new", say())
      .post("copy", "/members/copy", say())
      .get("/members/log", say());
    const links = createLinks([first, new Router().get("show", "/members/:id", say())]);
    expect(() => links.to("show", { id: "NEW" })).toThrow('would be taken by GET /members/new ("new")');
    expect(["newer", "copy", "log"].map((id) => links.to("show", { id }))).toEqual([
      "/members/newer",
      "/members/copy",
      "/members/log",
    ]);
  });

  test("routers for different hosts do not take each other's URLs", () => {
    const routers = ["a", "b"].map((name) =>
      new Router({ host: `${name}.example.org` }).get(name, "/", say()),
    );
    expect(createLinks(routers).to("b")).toBe("/");
  });
});

test("a link is refused, or the real router brings it to its own handler with the same values", async () => {
  const route = fc.record({ pattern: random.pattern, method: fc.constantFrom("GET", "GET", "POST") });
  const table = fc.array(
    fc.tuple(random.routerOptions, fc.array(route, { minLength: 1, maxLength: 4 }), fc.boolean()),
    { minLength: 1, maxLength: 3 },
  );
  const app = new Koa();
  const outcomes = { reached: 0, refused: 0 };

  const property = fc.asyncProperty(table, random.params, async (declared, params) => {
    const routes = [];
    const routers = declared.map(([options, own, isNested]) => {
      const router = new Router(options);
      for (const { pattern, method } of own) {
        const name = `r${routes.length}`;
        router.register(pattern, [method], (ctx) => void (ctx.body = { name, params: ctx.params }), { name });
        routes.push({ name, method, keys: router.stack.at(-1).paramNames.map((key) => key.name) });
      }
      return isNested ? new Router().use("/b", router.routes()) : router;
    });
    const links = createLinks(routers);
    for (const { name, method, keys } of routes) {
      let url;
      try {
        url = links.to(name, params);
      } catch (error) {
        expect(error).toBeInstanceOf(LinkError);
        outcomes.refused++;
        continue;
      }
      // Through URL, since that is what a browser does to a link.
      const sent = new URL(url, "http://localhost");
      expect(sent.host).toBe("localhost");
      const { body } = await random.dispatch(
        app,
        routers.map((router) => router.routes()),
        method,
        sent.pathname,
      );
      const given = keys
        .filter((key) => params[key] != null)
        .map((key) => [key, [params[key]].flat().join("/")]);
      expect(body).toEqual({ name, params: Object.fromEntries(given) });
      outcomes.reached++;
    }
  });
  await fc.assert(property, { numRuns: 1500 });
  expect(Math.min(outcomes.reached, outcomes.refused)).toBeGreaterThan(1000);
});
