import Router from "@koa/router";
import mount from "koa-mount";
import { anyOf, anyone, createLinks, fragment, guard, signedLink, waymark } from "koa-waymark";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { serve } from "../../test/serve.ts";
import { codeOf, say, serveHandler } from "../../test/site.ts";
import Run from "../../test/views/run.marko";
import Text from "../../test/views/text.marko";

describe("prefixes", () => {
  const site = (options) =>
    waymark({
      routers: [new Router().get("a", "{/a}", anyone, (ctx) => void (ctx.body = ctx.links.to("a")))],
      ...options,
    });
  const forwarded = (prefix) => ({ "X-Forwarded-Prefix": prefix });

  test.each([
    ["a base in the path", () => site({ base: "/p" }), "/p/a", {}, "/p/a"],
    ["the base alone", () => site({ base: "/p" }), "/p", {}, "/p/a"],
    ["a base that a proxy took off", () => site({ base: "/p" }), "/a", {}, "/p/a"],
    ["nested mounts", () => mount("/x", mount("/y", site())), "/x/y/a?q=/a", {}, "/x/y/a"],
    ["a mount's root", () => mount("/x", site()), "/x", {}, "/x/a"],
    ["a mount that is the base", () => mount("/p", site({ base: "/p" })), "/p/a", {}, "/p/a"],
    ["a proxy's prefix and a mount", () => mount("/x", site()), "/x/a", forwarded("/edge/"), "/edge/x/a"],
    ["a proxy's prefix that is the base", () => site({ base: "/p" }), "/a", forwarded("/p"), "/p/a"],
    ...["//example.org", "https://example.org", "/a/../b", '/"><b', "/\\host", "/a,/b", "/%2Fx"].map(
      (bad) => [`no prefix like ${bad}`, site, "/a", forwarded(bad), "/a"],
    ),
  ])("links know %s", async (_, make, path, headers, expected) => {
    expect(await (await serve(make(), { proxy: true })).text(path, headers)).toBe(expected);
  });

  test("a proxy's prefix needs app.proxy, and is then in Vary", async () => {
    expect(await (await serve(site())).text("/a", forwarded("/edge"))).toBe("/a");
    const response = await (await serve(site(), { proxy: true })).request("/a");
    expect(response.headers.get("vary")).toBe("X-Forwarded-Prefix");
  });

  test("later middleware sees the path as it arrived", async () => {
    const { text } = await serve([site({ base: "/p" }), (ctx) => void (ctx.body = ctx.path)]);
    expect(await text("/p/other")).toBe("/p/other");
  });

  test("an absolute link uses the origin, not the request's host", async () => {
    const handler = (ctx) => void (ctx.body = ctx.links.to("home", {}, { absolute: true }));
    const { text } = await serveHandler(handler, { origin: "https://example.org" }, { proxy: true });
    expect(await text("/", { "X-Forwarded-Host": "other.example" })).toBe("https://example.org/");
  });
});

describe("a request's links", () => {
  test("defaults fill the parameters that are absent", async () => {
    const router = new Router().get("a", "/:locale/a", anyone, (ctx) => {
      ctx.body = [ctx.links.to("a"), ctx.links.to("a", { locale: "fr" })];
    });
    const { text } = await serve(
      waymark({ routers: [router], defaults: (ctx) => ({ locale: ctx.params.locale }) }),
    );
    expect(await text("/de/a")).toBe('["/de/a","/fr/a"]');
  });

  test("current() changes some query values and keeps the others in place", async () => {
    const { text } = await serveHandler(
      (ctx) => void (ctx.body = ctx.links.current({ page: 3, sort: null, tag: ["x", "y"] })),
      { base: "/p" },
    );
    expect(await text("/p/?sort=a&page=1&q=a+b&q=c&page=2")).toBe("/p/?page=3&q=a+b&q=c&tag=x&tag=y");
  });

  test("current() never leads to another host", async () => {
    const { text } = await serveHandler(say(), { errorPage: (ctx) => void (ctx.body = ctx.links.current()) });
    expect(await text("//example.org/x")).toBe("/example.org/x");
  });

  test("common links are in every view, and built only when read", async () => {
    const commonLinks = { start: vi.fn((links) => links.to("home")), unused: vi.fn() };
    const run = ({ links }) => links.common.start + links.common.start;
    const { text } = await serveHandler((ctx) => ctx.view(Run, { run }), { commonLinks, base: "/p" });
    expect(await text("/p")).toBe("<p>/p//p/</p>");
    expect([commonLinks.start.mock.calls.length, commonLinks.unused.mock.calls.length]).toEqual([1, 0]);
  });
});

describe("signed links", () => {
  const [secret, older] = ["a secret of some length", "an older secret, also long"];
  const router = () => new Router().get("file", "/files/:id", signedLink, say("file"));
  const sign = (secret) =>
    createLinks(router(), { secret }).to("file", { id: "é 1" }, { query: { as: "a b" }, signedFor: 60 });

  test("open only unchanged, in time, and with a known secret", async () => {
    const { status } = await serve(waymark({ routers: [router()], secret: [secret, older] }));
    const url = sign(secret);
    expect([await status(url), await status(sign(older))]).toEqual([200, 200]);
    const changed = [
      url.replace("%201", "%202"),
      url.replace("a+b", "c"),
      `${url}&more=1`,
      url.replace(/expires=\d/, "expires=9"),
      url.slice(0, -1),
      "/files/1",
      sign("nobody knows this secret"),
    ];
    for (const each of changed) expect(await status(each), each).toBe(403);

    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 62_000 });
    onTestFinished(() => vi.useRealTimers());
    expect(await status(url)).toBe(403);
  });

  test("allows() tells a signed link from an unsigned one", async () => {
    const ask = async (ctx) =>
      void (ctx.body = [
        await ctx.links.allows("file", { id: 1 }),
        await ctx.links.allows("file", { id: 1 }, { signedFor: 5 }),
      ]);
    const { text } = await serve(waymark({ routers: [router().get("ask", "/", anyone, ask)], secret }));
    expect(await text("/")).toBe("[false,true]");
  });

  test("in a combination, of() still gives what was loaded", async () => {
    const mayRead = anyOf([signedLink, guard("owner", () => "record")]);
    const show = (ctx) => void (ctx.body = `${mayRead.of(ctx)}`);
    const routers = [new Router().get("file", "/files/:id", mayRead, show)];
    const { text } = await serve(waymark({ routers, secret }));
    expect([await text(sign(secret)), await text("/files/1")]).toEqual(["true", "record"]);
  });

  test("cannot be asked by a guard, whose verdict would hold for other URLs too", async () => {
    const asking = guard("asking", ({ ask }) => ask(signedLink));
    const routers = [new Router().get("file", "/files/:id", asking, say())];
    const { status, errors } = await serve(waymark({ routers, secret }));
    expect([await status(sign(secret)), errors[0].message]).toEqual([
      403,
      expect.stringContaining("anyOf()"),
    ]);
  });

  test("need a secret", () => expect(codeOf(() => sign(undefined))).toBe("missing-secret"));
});

describe("redirects", () => {
  const statusAfter = async (handler, method, headers) =>
    (await (await serveHandler(handler)).request("/", { method, headers })).status;

  test("are 302 after GET and 303 otherwise, unless the app chooses", async () => {
    const redirect = (options) => (ctx) => ctx.redirectTo("home", {}, options);
    for (const [method, status] of Object.entries({
      GET: 302,
      HEAD: 302,
      POST: 303,
      PUT: 303,
      DELETE: 303,
    })) {
      expect(await statusAfter(redirect(), method)).toBe(status);
    }
    expect(await statusAfter(redirect({ status: 302 }), "POST", { "HX-Request": "true" })).toBe(302);
    const { request } = await serveHandler(redirect({ query: { a: "b c" } }));
    expect((await request("/")).headers.get("location")).toBe("/?a=b+c");
  });

  test("Koa's own redirect becomes 303 after a change, for every client", async () => {
    for (const method of ["POST", "PUT"])
      expect(await statusAfter((ctx) => ctx.redirect("/"), method)).toBe(303);
    expect(await statusAfter((ctx) => ctx.redirect("/"), "DELETE", { "HX-Request": "true" })).toBe(303);
  });

  test("a guard's redirect takes htmx out of a panel, and stays real for a page", async () => {
    const signedIn = guard("signed in", () => false, { otherwise: (ctx) => ctx.redirectTo("in") });
    const router = new Router().get("a", "/", signedIn, say()).get("in", "/in", anyone, say());
    const { request } = await serve(waymark({ routers: [router] }));
    const answer = async (headers) => {
      const response = await request("/", { headers });
      expect(response.headers.get("vary")).toContain("HX-Request");
      return [response.status, response.headers.get("location"), response.headers.get("hx-redirect")];
    };
    expect(await answer({ "HX-Request": "true", "HX-Target": "panel" })).toEqual([401, null, "/in"]);
    for (const extra of [{ "HX-History-Restore-Request": "true" }, { "HX-Boosted": "true" }]) {
      expect(await answer({ "HX-Request": "true", ...extra })).toEqual([302, "/in", null]);
    }
    expect(await answer({})).toEqual([302, "/in", null]);
  });
});

describe("forwards", () => {
  const router = () =>
    new Router()
      .all("to", "/to/:name/:id", anyone, (ctx) =>
        ctx.forward(ctx.params.name, ctx.params, { query: { q: 1 } }),
      )
      .get(
        "show",
        "/show/:id",
        guard("own", ({ params }) => params.id === "1"),
        (ctx) => void (ctx.body = [ctx.method, ctx.params, ctx.query, ctx.links.current()]),
      )
      .post("change", "/change", anyone, say("changed"))
      .get("on", "/on/:id", anyone, (ctx) => ctx.forward("on", { id: Number(ctx.params.id) + 1 }));

  test("run the target with its own parameters, query and guards", async () => {
    const { request, status } = await serve(waymark({ routers: [router()] }));
    expect(await (await request("/to/show/1", { method: "POST" })).json()).toEqual([
      "GET",
      { id: "1" },
      { q: "1" },
      "/to/show/1",
    ]);
    expect(await status("/to/show/2")).toBe(403);
  });

  test("refuse a loop, an endless chain, and a GET that would become a POST", async () => {
    const { status, errors } = await serve(waymark({ routers: [router()] }));
    for (const path of ["/to/to/1", "/on/1", "/to/change/1"]) expect(await status(path)).toBe(500);
    expect(errors.map(({ code }) => code)).toEqual(["forward-loop", "forward-loop", "forward-method"]);
  });
});

describe("the error page", () => {
  const errorPage = (ctx, error) => ctx.view(Text, { text: `${ctx.status} ${error?.message}` });
  const answer = async (handler, path = "/", options = {}) => {
    const { request, errors } = await serveHandler(handler, { errorPage, ...options });
    const response = await request(path);
    return [response.status, await response.text(), errors.length];
  };

  test("answers errors, unknown paths and bare statuses", async () => {
    expect(await answer(() => Promise.reject(new Error("Oops")))).toEqual([500, "<p>500 Oops</p>", 1]);
    expect(await answer((ctx) => ctx.throw(410, "Gone"))).toEqual([410, "<p>410 Gone</p>", 1]);
    expect(await answer(say(), "/nowhere")).toEqual([404, "<p>404 undefined</p>", 0]);
    expect(await answer((ctx) => void Object.assign(ctx, { status: 400, body: "Mine" }))).toEqual([
      400,
      "Mine",
      0,
    ]);
  });

  test("has its own app's links after the request has passed through another waymark()", async () => {
    const site = (name, errorPage) =>
      waymark({ routers: [new Router().get(name, "/", anyone, say())], errorPage });
    const outer = site("home", (ctx) => ctx.view(Text, { text: ctx.links.to("home") }));
    const { text } = await serve([outer, mount("/admin", site("admin"))]);
    expect(await text("/admin/nowhere")).toBe("<p>/</p>");
  });

  test("shows for an unknown path where the locale comes from the route's parameters", async () => {
    const locale = (ctx) => ctx.params.locale;
    expect(await answer(say(), "/nowhere", { locale })).toEqual([404, "<p>404 undefined</p>", 0]);
  });

  test.each([
    ["at once", (ctx) => ctx.view("no-such-view")],
    ["later", (ctx) => ctx.fragment(fragment("a", Text, () => Promise.reject(new Error("No record"))))],
  ])("shows the status of a handler that catches a view which fails %s", async (_, show) => {
    const handler = async (ctx) => {
      try {
        await show(ctx);
      } catch {
        ctx.status = 404;
      }
    };
    expect(await answer(handler)).toEqual([404, "<p>404 undefined</p>", 0]);
  });

  test("covers the middleware in `use`", async () => {
    const use = [(ctx) => ctx.throw(503, "Down")];
    expect(await answer(say(), "/", { use })).toEqual([503, "<p>503 Down</p>", 1]);
  });

  test("falls back to plain text when it fails itself", async () => {
    const failing = { errorPage: (ctx) => ctx.view("missing") };
    expect(await answer(() => Promise.reject("text"), "/", failing)).toEqual([
      500,
      "Internal Server Error",
      2,
    ]);
  });

  test("a handler that forgets await still gets its page, or its error", async () => {
    expect(
      await answer((ctx) => void ctx.view(Text, { text: "Hi" }, { expose: ["text"], as: "json" })),
    ).toEqual([200, '{"text":"Hi"}', 0]);
    expect((await answer((ctx) => void ctx.view("missing")))[0]).toBe(500);
  });
});

test("wrong options are named, with the fix", () => {
  expect(() => waymark({ routers: [], menus: [] })).toThrow('no option "menus". Did you mean "menu"?');
  expect(() => waymark({ routers: [new Router().routes()] })).toThrow(
    "Pass the router itself, not router.routes().",
  );
  expect(() => waymark({ routers: [], timeZone: "Mars" })).toThrow(
    'must be a time zone such as "Europe/Berlin"',
  );
  for (const name of ["helpers", "defaults", "locale"])
    expect(() => waymark({ routers: [], [name]: async () => ({}) })).toThrow("a function that is not async");
  expect(() => waymark({ routers: [], messages: { hello: "Hello" } })).toThrow("bundles by locale");
  expect(() => waymark({ routers: [], unchecked: ["admin"] })).toThrow("Expected a @koa/router");
  expect(() => waymark({ routers: new Router() })).toThrow(/^.{0,300}must be a list\.$/);
  expect(() => waymark()).toThrow("waymark({ routers: [router] })");
});

test("an app's own ctx members stay its own", async () => {
  const own = (ctx, next) => ((ctx.t = "mine"), next());
  const { text } = await serveHandler((ctx) => void (ctx.body = ctx.t), { before: [own] });
  expect([await text("/"), await text("/")]).toEqual(["mine", "mine"]);
});
