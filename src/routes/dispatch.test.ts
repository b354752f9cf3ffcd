import Router from "@koa/router";
import fc from "fast-check";
import Koa from "koa";
import { anyone, createLinks, createRouter, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import * as random from "../../test/random-routes.ts";
import { serve } from "../../test/serve.ts";
import { say } from "../../test/site.ts";

test("indexed dispatch runs the same layers, with the same parameters, as the routers themselves", async () => {
  const layer = fc.record({
    kind: fc.constantFrom("get", "get", "get", "post", "all", "use", "use path", "expression"),
    pattern: random.pattern,
    passesOn: fc.boolean(),
  });
  const table = fc.array(fc.tuple(random.routerOptions, fc.array(layer, { maxLength: 6 }), fc.boolean()), {
    maxLength: 4,
  });
  const requests = fc.array(fc.tuple(fc.constantFrom("GET", "HEAD", "POST"), random.path), {
    minLength: 10,
    maxLength: 10,
  });
  const app = new Koa();
  let layersRun = 0;

  const property = fc.asyncProperty(table, requests, async (declared, requests) => {
    let count = 0;
    const routers = declared.map(([options, layers, isNested]) => {
      const router = new Router(options);
      for (const { kind, pattern, passesOn } of layers) {
        const id = count++;
        const log = (ctx, next) => {
          ctx.state.ran.push([id, { ...ctx.params }]);
          return passesOn ? next() : undefined;
        };
        if (kind === "use") router.use(log);
        else if (kind === "use path") router.use(pattern, log);
        else if (kind === "expression") router.get(/\/(a|new)$/, log);
        else router[kind](pattern, log);
      }
      return isNested ? new Router().use("/b", router.routes()) : router;
    });
    const indexed = waymark({ routers, unchecked: routers });
    for (const [method, path] of requests) {
      const expected = await random.dispatch(
        app,
        routers.map((router) => router.routes()),
        method,
        path,
        { ran: [] },
      );
      const actual = await random.dispatch(app, indexed, method, path, { ran: [] });
      expect(actual.state.ran).toEqual(expected.state.ran);
      layersRun += actual.state.ran.length;
    }
  });
  await fc.assert(property, { numRuns: 1500 });
  expect(layersRun).toBeGreaterThan(1000);
});

test("allowedMethods, router.param and hosts keep working", async () => {
  const hosted = new Router({ host: "other.example.org" }).get("hosted", "/m/:id", anyone, say("other host"));
  const router = new Router()
    .param("id", (id, ctx, next) => ((ctx.state.id = `#${id}`), next()))
    .get("m", "/m/:id", anyone, (ctx) => void (ctx.body = ctx.state.id));
  const { text, request } = await serve([
    waymark({ routers: [hosted, router, new Router()] }),
    router.allowedMethods(),
  ]);
  expect(await text("/m/7")).toBe("#7");
  const refused = await request("/m/7", { method: "POST" });
  expect([refused.status, refused.headers.get("allow")]).toEqual([405, "HEAD, GET"]);
});

test("a typed router is a real router, and nests typed and plain ones", async () => {
  const echo = () => (ctx) => void (ctx.body = ctx.params);
  const plain = new Router().get("plain", "/plain", anyone, echo());
  const router = createRouter({ prefix: "/api" })
    .get("list", ["/members", "/people"], anyone, echo())
    .group("/teams/:team", (team) => team.get("member", "/:id", anyone, echo()))
    .nest(plain, "/old");
  expect(router).toBeInstanceOf(Router);
  const links = createLinks(router);
  expect([links.to("list"), links.to("member", { team: 1, id: 2 }), links.to("plain")]).toEqual([
    "/api/members",
    "/api/teams/1/2",
    "/api/old/plain",
  ]);
  const { text } = await serve(router.routes());
  expect([await text("/api/people"), await text("/api/teams/1/2")]).toEqual(["{}", '{"team":"1","id":"2"}']);
});

test("an empty path is the prefix itself on a typed router, and refused on a plain one", () => {
  expect(createLinks(createRouter().group("/m", (one) => one.get("m", "", anyone, say()))).to("m")).toBe(
    "/m",
  );
  expect(() => createLinks(new Router().get("m", "", say()))).toThrow('has an empty path. Use "/".');
});

test("a typed route without a name is refused with the fix", () => {
  expect(() => createRouter().get("/members", anyone, say())).toThrow("takes a name and then a path");
});

test("so is a path without its slash, which no request would reach, and a child that is no router", () => {
  expect(() => createRouter().get("/members", "members", anyone, say())).toThrow("a path from its slash on");
  expect(() => createRouter().nest(createRouter().routes())).toThrow("Pass the router itself");
});
