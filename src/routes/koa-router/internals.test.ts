// What this folder assumes about @koa/router beyond its manual. A failure here names the file to look at.
import Router from "@koa/router";
import Koa from "koa";
import { anyone, waymark } from "koa-waymark";
import { describe, expect, test, vi } from "vitest";
import { dispatch } from "../../../test/random-routes.ts";
import { serve } from "../../../test/serve.ts";
import { say } from "../../../test/site.ts";
import { isParamLoader, prefixOfPathless, readLayers } from "./layers.ts";
import { dispatchAgain, dispatchOver, fixedPathOf, layersRun, routedPath } from "./serve.ts";

const passOn = (_, next) => next();
const get = (middleware, path) => dispatch(new Koa(), middleware, "GET", path, { ran: [] });

describe("layers.ts", () => {
  test("a layer tells its path, its parameters and whether it is a prefix", () => {
    const router = new Router({ prefix: "/p" })
      .use(passOn)
      .use("/:team", passOn)
      .get("m", "/m{/:id}", passOn)
      .get(/x$/, passOn);
    expect(readLayers(router)).toMatchObject([
      { methods: [], pattern: "/p", isPrefix: true, expression: undefined },
      { methods: [], pattern: "/p/:team", isPrefix: true, paramNames: ["team"] },
      { name: "m", methods: ["HEAD", "GET"], pattern: "/p/m{/:id}", isPrefix: false, handler: passOn },
      { pattern: undefined, expression: /x$/ },
    ]);
    expect(readLayers(router)[2].params("/p/m/a%20b", { team: "t" })).toEqual({ team: "t", id: "a b" });
  });

  test("a param() loader stands first in the stack, and is marked", () => {
    const [{ stack }] = new Router().get("/:id", passOn).param("id", passOn).stack;
    expect(stack.map(isParamLoader)).toEqual([true, false]);
  });
});

describe("nest.ts and copies.ts", () => {
  test("nesting copies each layer in order, with its functions and options", () => {
    const child = new Router({ prefix: "/c" }).get("/a", passOn).get("/b", say());
    child.stack[0].opts.note = "kept";
    const [same, , moved] = new Router().use(child.routes()).use("/v1", child.routes()).stack;
    expect(same.regexp).toBe(child.stack[0].regexp);
    expect(moved).toMatchObject({ path: "/v1/c/a", stack: [passOn], opts: { note: "kept", prefix: "/c" } });
  });

  test("a pathless use() gets its mount pasted into an expression, or else a wildcard", () => {
    const below = (mount) => new Router().use(mount, new Router().use(passOn).routes()).stack[0];
    expect(prefixOfPathless(below("/a{/b}"))).toBe("/a{/b}");
    expect(below("/:id").path).toBe("/:id{/*rest}");
  });

  test("ignoreWildcardParameter keeps that wildcard out of the parameters", () => {
    const router = new Router({ prefix: "/:id" }).use(passOn);
    expect(router.stack[0].opts.ignoreWildcardParameter).toBe("rest");
    expect(readLayers(router)[0].params("/1/x")).toEqual({ id: "1" });
  });
});

describe("serve.ts", () => {
  test("dispatch takes its layers from match(), which needs only a stack", async () => {
    const router = new Router().get("/a", say("first")).get("/a", say("second"));
    const ctx = await get(
      dispatchOver(router, () => router.stack.slice(1)),
      "/a",
    );
    expect(ctx.body).toBe("second");
  });

  test("a router matches its fixed path, else ctx.newRouterPath, else ctx.path", async () => {
    for (const [routerPath, newRouterPath] of [[], [undefined, "/new"], ["/fixed", "/new"]]) {
      const router = new Router({ routerPath }).get("/:seen", passOn);
      const rewrite = (ctx, next) => Object.assign(ctx, { newRouterPath }) && next();
      const ctx = await get([rewrite, router.routes()], "/asked");
      expect(`/${ctx.params.seen}`).toBe(fixedPathOf(router) ?? routedPath(ctx));
    }
  });

  test.each([undefined, true, "specificity"])(
    "with exclusive: %s, it runs the layers that we expect",
    async (exclusive) => {
      const router = new Router({ exclusive });
      for (const [i, path] of ["/:a/:b", "/a/:b", "/:a/b", "/:a/:b"].entries())
        router.get(path, (ctx, next) => ctx.state.ran.push(i) && next());
      const { state } = await get(router.routes(), "/a/b");
      expect(state.ran).toEqual(layersRun(router, readLayers(router)).map(({ position }) => position));
    },
  );

  test("a second dispatch runs the param() loaders again", async () => {
    const load = vi.fn((_, __, next) => next());
    const routes = new Router().param("id", load).get("/:id", say()).routes();
    await dispatchAgain(await get(routes, "/1"), { url: "/2", method: "GET" }, routes);
    expect(load.mock.calls.map(([id]) => id)).toEqual(["1", "2"]);
  });

  test("router.use(waymark()) takes it as middleware, and not as a router to nest", async () => {
    const inner = waymark({ routers: [new Router().get("a", "/a", anyone, say())] });
    const outer = new Router().use(inner).get("/old", (ctx) => say(ctx.links.to("a"))(ctx));
    expect(await (await serve(outer.routes())).text("/old")).toBe("/a");
  });
});

test("a router of an older package is refused with the way forward", () => {
  // koa-router 12 gives this path to a pathless use().
  const old = new Router().use(passOn);
  Object.assign(old.stack[0], { path: "([^/]*)", opts: { end: false } });
  expect(() => waymark({ routers: [old] })).toThrow(/comes from koa-router.*npm install @koa\/router@15/);
});
