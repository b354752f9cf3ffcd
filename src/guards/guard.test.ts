import Router from "@koa/router";
import { allOf, anyOf, anyone, createRouter, guard, waymark } from "koa-waymark";
import { describe, expect, test, vi } from "vitest";
import { serve } from "../../test/serve.ts";
import { codeOf, say } from "../../test/site.ts";
import Text from "../../test/views/text.marko";

const yes = guard("yes", () => true);
const no = guard("no", () => false);
const broken = guard("broken", () => Promise.reject(new Error("No database")), { otherwise: 404 });
const site = (...routers) => serve(waymark({ routers }));
const statusWith = async (...guards) =>
  (await site(new Router().get("a", "/", ...guards, say("in")))).status("/");

describe("outcomes", () => {
  test("a guard lets in or answers 403, sync or async", async () => {
    const slowly = (result) => guard("slowly", async () => result);
    expect(await Promise.all([yes, no, slowly(true), slowly(false)].map((each) => statusWith(each)))).toEqual(
      [200, 403, 200, 403],
    );
  });

  test("an outcome can be a status, a redirect or a view, and the handler does not run", async () => {
    const handler = vi.fn();
    const refusing = (otherwise) => guard("refusing", () => false, { otherwise });
    const { request } = await site(
      new Router()
        .get("hidden", "/hidden", refusing(404), handler)
        .get(
          "away",
          "/away",
          refusing((ctx) => ctx.redirectTo("hidden")),
          handler,
        )
        .get(
          "frozen",
          "/frozen",
          refusing((ctx) => ctx.view(Text, { text: "Not permitted" })),
          handler,
        ),
    );
    expect((await request("/hidden")).status).toBe(404);
    expect((await request("/away")).headers.get("location")).toBe("/hidden");
    const frozen = await request("/frozen", { headers: { Accept: "application/json" } });
    expect([frozen.status, await frozen.text()]).toEqual([403, "<p>Not permitted</p>"]);
    expect(handler).not.toHaveBeenCalled();
  });

  test("a guard that throws refuses with 403, is reported, and reaches the error page", async () => {
    const errorPage = (ctx, error) => void (ctx.body = error.message);
    const { request, errors } = await serve(
      waymark({ routers: [new Router().get("a", "/", broken, say())], errorPage }),
    );
    const response = await request("/");
    expect([response.status, await response.text(), errors.length]).toEqual([403, "No database", 1]);
  });

  test("a guard that asks a failing one fails too, even when it negates the answer", async () => {
    expect(await statusWith(guard("not banned", async ({ ask }) => !(await ask(broken))))).toBe(403);
    expect(await statusWith(guard("not banned", async ({ ask }) => !(await ask(no))))).toBe(200);
  });

  test("a guard works on a router that waymark() does not serve", async () => {
    const own = guard("own", ({ params }) => params.id === "1");
    const { status } = await serve(new Router().get("/:id", own, say("in")).routes());
    expect([await status("/1"), await status("/2")]).toEqual([200, 403]);
  });

  test("mistakes in a guard's declaration are refused", () => {
    const mistakes = [
      () => guard(() => true),
      () => guard("a", () => true, { otherwise: "/sign-in" }),
      () => allOf([]),
      () => anyOf([say()]),
    ];
    expect(mistakes.map(codeOf)).toEqual(mistakes.map(() => "invalid-option"));
  });
});

test("combinations decide in order, and give the outcome of the first refusal or their own", async () => {
  const hidden = guard("hidden", async () => false, { otherwise: 404 });
  const combinations = [
    [allOf([yes, yes]), 200],
    [allOf([yes, hidden, no]), 404],
    [allOf([hidden], { otherwise: 410 }), 410],
    [anyOf([hidden, yes]), 200],
    [anyOf([hidden, no]), 404],
    [anyOf([broken, yes]), 200],
    [anyOf([no, allOf([yes, no])]), 403],
  ];
  for (const [combined, status] of combinations)
    expect(await statusWith(combined), combined.name).toBe(status);
});

test("a record is loaded once for the guards, the menu and the handler, and once more for another target", async () => {
  const load = vi.fn(async ({ params }) => ({ name: `Member ${params.id}` }));
  const member = guard("member", load);
  const named = guard("named", async ({ ask }) => (await ask(member)).name);
  const router = new Router()
    .get("contact", "/:id/contact", member, say())
    .get("show", "/:id", member, named, async (ctx) => {
      const { entries } = await ctx.menu.load();
      ctx.body = [
        member.of(ctx).name,
        await ctx.links.allows("contact", { id: 1 }),
        entries.map(({ caption }) => caption),
      ];
    });
  const menu = [
    async ({ ask }) => ({ caption: (await ask(member)).name, to: "show", params: { id: 1 } }),
    { caption: "Contact", to: "contact", params: { id: "1" } },
    { caption: "Other", to: "contact", params: { id: 2 } },
  ];
  const { text } = await serve(waymark({ routers: [router], menu }));
  expect(JSON.parse(await text("/1"))).toEqual(["Member 1", true, ["Member 1", "Contact", "Other"]]);
  expect(load.mock.calls.map(([{ params }]) => params.id)).toEqual(["1", "2"]);
});

test("of() is refused for a guard that the route does not carry", async () => {
  const { text } = await site(
    new Router().get("a", "/", anyone, (ctx) => void (ctx.body = codeOf(() => yes.of(ctx)))),
  );
  expect(await text("/")).toBe("guard-not-passed");
});

test("recheck() asks the guards again, and keeps the record that let the request in", async () => {
  const user = guard("user", ({ state }) => (state.gone ? undefined : "Ada"));
  const { text } = await site(
    new Router().get("a", "/", user, async (ctx) => {
      ctx.state.gone = true;
      const before = await ctx.links.allows("a");
      ctx.recheck();
      ctx.body = [before, await ctx.links.allows("a"), user.of(ctx)];
    }),
  );
  expect(await text("/")).toBe('[true,false,"Ada"]');
});

describe("a guard given to router.use()", () => {
  test.each([
    [
      "in other letter case",
      () => new Router({ prefix: "/admin" }).use(no).get("a", "/x", say()),
      "/ADMIN/x",
    ],
    ["on an exclusive router", () => new Router({ exclusive: true }).use(no).get("a", "/x", say()), "/x"],
    [
      "when nested",
      () => new Router().use("/v1", new Router().use(no).get("a", "/x", say()).routes()),
      "/V1/x",
    ],
    ["for a path", () => new Router().use("/x", no).get("a", "/x/y", anyone, say()), "/x/y"],
    ["for an expression", () => new Router().use(/^\/x/, no).get("a", "/x", anyone, say()), "/X"],
    ["where its cover is unclear", () => new Router().use("/x", no).get("a", "/:any", anyone, say()), "/y"],
    [
      "under a prefix with a parameter",
      () => new Router({ prefix: "/:t" }).use(no).get("a", "/", say()),
      "/t",
    ],
  ])("holds %s", async (_, make, path) => expect(await (await site(make())).status(path)).toBe(403));

  test("leaves earlier routes, other paths and other routers alone", async () => {
    const first = new Router()
      .get("early", "/x/early", anyone, say("in"))
      .use("/x", no)
      .get("y", "/y", anyone, say("in"));
    const { status } = await site(first, new Router().get("x", "/x/other", anyone, say("in")));
    expect([await status("/x/early"), await status("/y"), await status("/x/other")]).toEqual([200, 200, 200]);
  });

  test("reaches later siblings as the router's middleware does, except with nest()", async () => {
    const child = () => new Router().use(no).get("inner", "/inner", say());
    const plain = await site(new Router().use(child().routes()).get("later", "/later", anyone, say("in")));
    const typed = await site(
      new Router().use(createRouter().nest(child()).get("later", "/later", anyone, say("in")).routes()),
    );
    expect([
      await plain.status("/later"),
      await typed.status("/later"),
      await typed.status("/inner"),
    ]).toEqual([403, 200, 403]);
  });

  test("runs once, after earlier middleware and before later middleware, with the route's parameters", async () => {
    const test = vi.fn(({ state, params }) => state.user === params.id && params.team === "t");
    const signIn = (ctx, next) => ((ctx.state.user = "1"), next());
    const cache = (ctx, next) => (ctx.query.cached ? void (ctx.body = "cached") : next());
    const { status } = await site(
      new Router().use(signIn).use("/:team", guard("own", test), cache).get("a", "/:group/:id", say("in")),
    );
    expect(await status("/t/1")).toBe(200);
    expect(test).toHaveBeenCalledOnce();
    expect([await status("/t/2?cached=1"), await status("/u/1")]).toEqual([403, 403]);
  });
});

describe("start-up", () => {
  const legacy = () => new Router().get("old", "/old", say("old")).post("/older", say());

  test("the error lists every unguarded route", () => {
    const routers = [legacy(), new Router().get("ok", "/ok", anyone, say()).all("/any", say())];
    expect(() => waymark({ routers })).toThrow(/GET \/old \("old"\)\n {2}POST \/older\n {2}ALL \/any\n/);
  });

  test("a router can be left unchecked, also when it is nested, and only that one", async () => {
    const old = legacy();
    const parent = new Router().use("/v1", old.routes());
    expect(await (await serve(waymark({ routers: [parent], unchecked: [old] }))).text("/v1/old")).toBe("old");
    parent.get("new", "/new", say());
    expect(() => waymark({ routers: [parent], unchecked: [old] })).toThrow(
      /This route names no guard:\n {2}GET \/new/,
    );
  });

  test("a guard after the handler is refused", () => {
    expect(codeOf(() => waymark({ routers: [new Router().get("a", "/", say(), no)] }))).toBe(
      "misplaced-guard",
    );
    expect(codeOf(() => waymark({ routers: [new Router().get("/", say(), no)] }))).toBe("misplaced-guard");
  });
});
