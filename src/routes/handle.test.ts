import { anyone, createLinks, createRouter, guard, waymark } from "koa-waymark";
import { expect, test } from "vitest";
import { serve } from "../../test/serve.ts";
import { say } from "../../test/site.ts";

const staff = guard("staff", ({ state }) => state.isStaff);
const signIn = (ctx, next) => {
  ctx.state.isStaff = ctx.get("Role") === "staff";
  return next();
};
const asStaff = { Role: "staff" };

test("each handler runs last, after its route's loaders, guards and middleware, on every path", async () => {
  const step = (name) => (ctx, next) => {
    (ctx.state.steps ??= []).push(name);
    return next();
  };
  const showSteps = (ctx) => void (ctx.body = ctx.state.steps.join());
  const router = createRouter()
    .use(anyone)
    .param("id", (_, ctx, next) => step("loader")(ctx, next))
    .get("secret", ["/secret/:id", "/old/:id"], staff, step("middleware"))
    .get("bare", "/bare/:id")
    .handle({ secret: showSteps, bare: (ctx) => showSteps(ctx) });
  const { text, status } = await serve([signIn, waymark({ routers: [router] })]);

  for (const path of ["/secret/1", "/old/1"]) {
    expect(await text(path, asStaff)).toBe("loader,middleware");
    expect(await status(path)).toBe(403);
  }
  expect(await text("/bare/1")).toBe("loader");
  expect(createLinks(router).to(showSteps, { id: 1 })).toBe("/secret/1");
});

test("it reaches into groups, and leaves nested routers and finished groups as they are", async () => {
  const nested = createRouter()
    .get("nested", "/nested", anyone)
    .handle({ nested: say("nested") });
  const router = createRouter({ prefix: "/app" })
    .nest(nested)
    .group("/teams/:team", (team) =>
      team
        .use(staff)
        .nest(createRouter().get("chained", "/chained", say("chained")))
        .get("team", "")
        .group("/members", (members) => members.get("member", ["/:id", "/by-id/:id"])),
    )
    .group("/done", (done) => done.get("done", "", anyone).handle({ done: say("done") }))
    .post("constructor", "/last", anyone)
    .handle({
      team: (ctx) => ctx.redirectTo("member", { team: ctx.params.team, id: 7 }),
      member: (ctx) => void (ctx.body = `${ctx.params.team} ${ctx.params.id}`),
      constructor: say("last"),
    });
  const { text, status, request } = await serve([signIn, waymark({ routers: [router] })]);

  const paths = ["/nested", "/done", "/teams/a/chained", "/teams/a/members/7", "/teams/a/members/by-id/8"];
  expect(await Promise.all(paths.map((path) => text(`/app${path}`, asStaff)))).toEqual([
    "nested",
    "done",
    "chained",
    "a 7",
    "a 8",
  ]);
  expect((await request("/app/teams/a", { headers: asStaff })).headers.get("Location")).toBe(
    "/app/teams/a/members/7",
  );
  expect(await status("/app/teams/a/members/7")).toBe(403);
  expect(await (await request("/app/last", { method: "POST" })).text()).toBe("last");
});

test("a nested route of the same name keeps its own handler, so the clash is still found", () => {
  const router = createRouter()
    .nest(createRouter().get("home", "/other", anyone, say("other")))
    .get("home", "/", anyone)
    .handle({ home: say("home") });
  expect(() => waymark({ routers: [router] })).toThrow("One name is on two handlers");
});

const list = say("list");

test.each([
  [
    { list, shwo: list },
    'a handler for "shwo", which is not one of this router\'s own routes. Did you mean "show"?',
  ],
  [{ list, show: list, nested: list }, 'a handler for "nested", which is not one'],
  [{ list }, 'got no handler for "show". A router that ends in handle() has all its handlers there'],
  [{}, 'got no handler for "list", "show".'],
  [{ list, show: undefined }, 'needs a function for "show", but got undefined.'],
  [list, "takes an object with a function for each route's name"],
  [undefined, "takes an object with a function for each route's name"],
])("it refuses %o, and changes nothing", (handlers, message) => {
  const router = createRouter()
    .get("list", "/", anyone)
    .get("show", "/:id", anyone)
    .nest(createRouter().get("nested", "/a/b", anyone, say("nested")));
  expect(() => router.handle(handlers)).toThrow(message);
  expect(router.stack.map(({ stack }) => stack.length)).toEqual([1, 1, 2]);
});

test("it refuses one name on two routes, which would share a handler unnoticed", () => {
  const router = createRouter().get("show", "/a", anyone).get("show", "/b", anyone);
  expect(() => router.handle({ show: list })).toThrow('two routes that are named "show"');
});

test("a router that lacks the call stops the start-up, and is told of it", () => {
  expect(() => waymark({ routers: [createRouter().get("home", "/", anyone)] })).toThrow(
    /GET \/ \("home"\)\n.*handle\(\)/,
  );
});
