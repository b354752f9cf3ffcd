import Router from "@koa/router";
import { anyone, createRouter, guard, waymark } from "koa-waymark";
import { menuOf } from "koa-waymark/testing";
import { describe, expect, test, vi } from "vitest";
import { serve } from "../../test/serve.ts";
import { codeOf, say } from "../../test/site.ts";

const staff = guard("staff", ({ state }) => state.user === "staff");
const self = guard("self", ({ state, params }) => state.user === params.id);
const passOn = (_, next) => next();

function signIn(ctx, next) {
  ctx.state.user = ctx.get("User");
  return next();
}

async function showMenu(ctx) {
  ctx.body = (await ctx.menu.load()).entries.map(({ caption }) => caption);
}

/** Gives a function that asks as a user, and gives the body of a 200 or else the status. */
async function site(routers, options) {
  const { request } = await serve([signIn, waymark({ routers: [routers].flat(), ...options })], {
    proxy: true,
  });
  return async (path, user = "", host = "www.test") => {
    const response = await request(path, { headers: { User: user, "X-Forwarded-Host": host } });
    return response.ok ? response.text() : response.status;
  };
}

describe("a guard in router.use()", () => {
  test("stands in front of the middleware after it, with no route behind", async () => {
    const ask = await site(new Router().all("/{*rest}", anyone, passOn).use("/admin", staff, say("tool")));
    expect([await ask("/admin/queues"), await ask("/admin/queues", "staff")]).toEqual([403, "tool"]);
  });

  test("does so in a group too, and leaves a later route outside the group open", async () => {
    const router = createRouter()
      .all("every", "/{*rest}", anyone, passOn)
      .group("/admin", (admin) => admin.use(staff, say("tool")))
      .get("help", "/admin/help", anyone, say("help"));
    const ask = await site(router);
    expect([await ask("/admin/x"), await ask("/admin/x", "staff")]).toEqual([403, "tool"]);
    expect(await ask("/admin/help")).toBe("help");
  });

  test.each([
    ["its path", () => new Router().use("/teams/:id", self).get("doc", "/teams/:team/docs/:id", say("doc"))],
    [
      "its path, on an exclusive router",
      () =>
        new Router({ exclusive: true }).use("/teams/:id", self).get("doc", "/teams/:t/docs/:id", say("doc")),
    ],
    [
      "its group",
      () => createRouter().group("/teams/:id", (team) => team.use(self).get("doc", "/docs/:id", say("doc"))),
    ],
    [
      "the prefix of a parent",
      () =>
        new Router({ prefix: "/teams/:id" }).use(
          new Router().use(self).get("doc", "/docs/:id", say("doc")).routes(),
        ),
    ],
  ])("judges the parameter of %s, and not the route's of the same name", async (_, make) => {
    const ask = await site(make());
    expect([await ask("/teams/2/docs/1", "1"), await ask("/teams/1/docs/2", "1")]).toEqual([403, "doc"]);
  });

  test.each([
    [["/admin{/beta}"], "/admin/beta/reports"],
    [["/admin{/beta}"], "/admin/reports"],
    [["/c\\+\\+"], "/c++/reports"],
    [["/files/*path"], "/files/a/b/reports"],
    [["/teams/:id", "/admin"], "/teams/1/admin/reports"],
    [["/teams/:id", "/admin", "/:year"], "/teams/1/ADMIN/2026/reports"],
  ])("holds in the groups %j at %s", async (paths, path) => {
    const inside = paths.reduceRight(
      (inner, each) => (router) => router.group(each, inner),
      (group) => group.use(staff).get("reports", "/reports", say("reports")),
    );
    const ask = await site(inside(createRouter()));
    expect([await ask(path), await ask(path, "staff")]).toEqual([403, "reports"]);
  });

  test("holds below such a path after use(child.routes()), where the plain router loses it", async () => {
    const child = new Router().use(staff).get("reports", "/reports", say("reports"));
    const ask = await site(new Router().use("/admin{/beta}", child.routes()));
    expect([await ask("/admin/reports"), await ask("/admin/reports", "staff")]).toEqual([403, "reports"]);
  });

  test.each(["HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"])(
    "holds for %s where the router skips it",
    async (method) => {
      const router = new Router({ exclusive: true }).use(staff).all("reports", "/reports", say("reports"));
      const { request } = await serve([signIn, waymark({ routers: [router] })]);
      const statusFor = async (User) => (await request("/reports", { method, headers: { User } })).status;
      expect([await statusFor("guest"), await statusFor("staff")]).toEqual([403, 200]);
    },
  );

  test("with an expression for its path covers a route that is spelt in other letters", async () => {
    const ask = await site(
      new Router().use(/^\/admin/, staff).get("tool", "/Admin/tool", anyone, say("tool")),
    );
    expect([await ask("/Admin/tool"), await ask("/Admin/tool", "staff")]).toEqual([403, "tool"]);
  });
});

describe("a guard runs once for one id, whichever routes are asked about", () => {
  const declare = (router, member) =>
    router
      .use(member)
      .get("contact", "/contact", say())
      .get("book", "/book", member, say())
      .get("show", "/show", async (ctx) => {
        await Promise.all(["contact", "book"].map((name) => ctx.links.allows(name, { id: 1 })));
        ctx.body = ctx.params;
      });

  test.each([
    ["in a group", (member) => createRouter().group("/m/:id", (group) => declare(group, member)), {}],
    [
      "in a nested plain router",
      (member) => new Router().use("/m/:id", declare(new Router(), member).routes()),
      { rest: "show" },
    ],
    [
      "behind a route that passes on",
      (member) => [
        new Router().all("/*all", anyone, passOn),
        declare(new Router({ prefix: "/m/:id" }), member),
      ],
      { all: "m/1/show" },
    ],
  ])("%s", async (_, make, inherited) => {
    const load = vi.fn(async ({ params }) => params.id);
    const ask = await site(make(guard("member", load)));
    expect(JSON.parse(await ask("/m/1/show"))).toEqual({ id: "1", ...inherited });
    expect(load).toHaveBeenCalledOnce();
  });

  test("unless it reads what an earlier route left in the parameters", async () => {
    const notB = guard("not b", async ({ params }) => (await params, params.all !== "b"));
    const router = new Router()
      .all("/*all", anyone, passOn)
      .get("menu", "/menu", anyone, showMenu)
      .get("a", "/a", notB, say("a"))
      .get("b", "/b", notB, say("b"));
    const ask = await site(router, { menu: ["a", "b"].map((to) => ({ caption: to, to })) });
    expect([await ask("/menu"), await ask("/a"), await ask("/b")]).toEqual(['["a"]', "a", 403]);
  });
});

test("a guard judges the value that a param() loader has put in place, of any type", async () => {
  const owns = guard("owns", ({ state, params }) => params.doc?.owner === state.user);
  const load = (value, ctx, next) => {
    ctx.params.doc = value === "none" ? undefined : { owner: value };
    return next();
  };
  const router = new Router()
    .param("doc", load)
    .get("doc", "/docs/:doc", owns, (ctx) =>
      ctx.query.to ? ctx.forward("doc", { doc: ctx.query.to }) : say("doc")(ctx),
    );
  const ask = await site(router);
  const answers = ["/docs/ada", "/docs/bob", "/docs/none", "/docs/ada?to=bob"].map((path) =>
    ask(path, "ada"),
  );
  expect(await Promise.all(answers)).toEqual(["doc", 403, 403, 403]);
});

describe("a guard in the option use", () => {
  const members = () => new Router().get("member", "/members/:id", say("private"));

  test("guards every route with that route's parameters, and menus follow it", async () => {
    const menu = [7, 8].map((id) => ({ caption: `${id}`, to: "member", params: { id } }));
    const ask = await site(members().get("menu", "/menu/:id", showMenu), { use: [self], menu });
    expect([await ask("/members/7"), await ask("/members/7", "7")]).toEqual([403, "private"]);
    expect(await ask("/menu/7", "7")).toBe('["7"]');
  });

  test("also guards the middleware after it, and the target of a forward or a rewrite", async () => {
    const rewrite = (ctx, next) => {
      if (ctx.query.as) ctx.path = `/members/${ctx.query.as}`;
      return ctx.path === "/tool" ? say("tool")(ctx) : next();
    };
    const router = members().get("other", "/other/:id", (ctx) => ctx.forward("member", { id: 8 }));
    const ask = await site(router, { use: [self, rewrite] });
    const answers = ["/tool", "/other/7", "/members/7?as=8", "/members/7?as=7"].map((path) => ask(path, "7"));
    expect(await Promise.all(answers)).toEqual([403, 403, 403, "private"]);
  });
});

describe("a router's host", () => {
  const admin = () => createRouter({ host: "admin.test" }).get("tool", "/tool", anyone, say("tool"));
  const home = () => createRouter().get("menu", "/menu", anyone, showMenu);

  test.each([
    ["listed", () => [home(), admin()]],
    ["nested", () => home().nest(admin())],
    ["nested twice", () => home().nest(createRouter().nest(admin()))],
  ])("holds for requests and menus when it is %s", async (_, make) => {
    const ask = await site(make(), { menu: { caption: "Tool", to: "tool" } });
    expect([await ask("/tool"), await ask("/menu")]).toEqual([404, "[]"]);
    expect([await ask("/tool", "", "admin.test"), await ask("/menu", "", "admin.test")]).toEqual([
      "tool",
      '["Tool"]',
    ]);
  });

  test("counts in the test kit only when the page names one", async () => {
    const served = waymark({ routers: [home().nest(admin())], menu: { caption: "Tool", to: "tool" } });
    const menus = await Promise.all(
      ["/tool", "https://admin.test/tool", "https://www.test/tool"].map((page) =>
        menuOf(served, {}, { page }),
      ),
    );
    expect(menus.map(({ trail }) => trail.length)).toEqual([1, 1, 0]);
  });

  test("is the origin's for an absolute link", async () => {
    const router = createRouter().get("ask", "/", anyone, async (ctx) => {
      ctx.body = [await ctx.links.allows("tool"), await ctx.links.allows("tool", {}, { absolute: true })];
    });
    const ask = await site([router, admin()], { origin: "https://admin.test" });
    expect(await ask("/")).toBe("[false,true]");
  });
});

describe("unchecked", () => {
  const shared = say("shared");
  const start = (routers, ...unchecked) => codeOf(() => typeof waymark({ routers, unchecked }));

  test.each(["/", "/list"])(
    "does not exempt another router's route that shares the handler of %s",
    (path) => {
      const old = new Router().get(path, shared);
      const other = (own) => new Router().get(own, shared);
      expect([
        start([old, other("/admin/list")], old),
        start([old, other(path)], old),
        start([createRouter().nest(old, "/v1"), other("/admin/list")], old),
        start([new Router().use("/v1", old.routes()).get("/admin/list", shared)], old),
      ]).toEqual(Array(4).fill("unguarded-route"));
    },
  );

  test("exempts each copy of a nested router", () => {
    const one = new Router().get("/", shared);
    const two = new Router({ prefix: "/old" })
      .use(passOn)
      .get("/", shared)
      .get(/x$/, shared)
      .post("/:id", shared);
    const twice = new Router().use("/v1", two.routes()).use("/v2", two.routes());
    two.get("/late", shared);
    expect([
      start([new Router().use("/v1", one.routes())], one),
      start([createRouter().nest(one, "/v1").nest(one, "/v2")], one),
      start([two, twice], two),
      start([createRouter().nest(twice, "/:tenant")], two),
    ]).toEqual(Array(4).fill("returned function"));
  });

  test.each(["/", "/v1/"])("exempts a router that is mounted at %s", (mount) => {
    const routers = [new Router().get("/", shared), new Router().get("/", shared).get("/list", shared)];
    for (const old of routers)
      expect(start([new Router().use(mount, old.routes())], old)).toBe("returned function");
  });

  test("exempts both copies of a router that got more routes between its mounts", () => {
    const old = new Router().get("list", "/list", shared).get("/", shared);
    const parent = new Router().use("/v1", old.routes());
    expect(start([parent.use("/v2", old.get("/new", shared).routes())], old)).toBe("returned function");
  });

  test("tells a router's one unnamed route from others wherever that can be done", () => {
    const [one, two] = [new Router().get("/", shared), new Router().get("/", shared)];
    const both = (parent, second) => [parent.use("/v1", one.routes()).use("/v2", second.routes())];
    expect([
      start(both(createRouter(), one), one),
      start([createRouter().use(["/v1", "/v2"], one.routes()), one], one),
      start(both(new Router(), two), one, two),
      start([new Router().use("/v1", one.routes()).get("/home", anyone, shared)], one),
    ]).toEqual(Array(4).fill("returned function"));
    expect([
      start(both(createRouter(), two), one),
      start(both(new Router(), two), one, one),
      start(both(new Router().get("/v0", shared), two), one, two),
    ]).toEqual(Array(3).fill("unguarded-route"));
  });

  test("says what to do where a plain router's copies look like routes of its own", () => {
    const one = new Router().get("/", shared);
    const twice = new Router().use("/v1", one.routes()).use("/v2", one.routes());
    expect(twice.stack).toStrictEqual(new Router().get("/v1", shared).get("/v2", shared).stack);
    expect(() => waymark({ routers: [twice], unchecked: [one] })).toThrow("give that route a name");
  });
});

test("a forward reaches its target when ctx.newRouterPath is set, and leaves that as it was", async () => {
  const router = new Router()
    .get("from", "/from", anyone, async (ctx) => {
      await ctx.forward("to");
      ctx.body += ` after ${ctx.newRouterPath}`;
    })
    .get("to", "/to", staff, say("to"));
  const rewrite = (ctx, next) => {
    ctx.newRouterPath = "/from";
    return next();
  };
  const ask = await site(router, { use: [rewrite] });
  expect([await ask("/x", "staff"), await ask("/x")]).toEqual(["to after /from", 403]);
});
