import { setTimeout } from "node:timers/promises";
import { anyone, createRenderer, createRouter, fragment, guard, signedLink, waymark } from "koa-waymark";
import { describe, expect, test } from "vitest";
import { htmxFor, TURBO, word } from "../../test/fragments.ts";
import { reading, serve } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Slots from "../../test/views/slots.marko";

const owner = guard("owner", async ({ state, params }) => {
  if (state.user === "broken") throw new Error("The guard failed.");
  return state.user === params.id;
});

async function site(options = {}) {
  const secret = word("secret", "SECRET", { guard: owner, ...options });
  const inner = word("inner", "SECRET", { guard: anyone });
  const outer = fragment("outer", Slots, { names: ["inner"] }, { guard: owner, fragments: [inner] });
  const open = word("open", "OPEN", { with: ["secret"] });
  const fragments = [open, secret, outer];
  const router = createRouter()
    .get("page", "/:id", anyone, (ctx) =>
      ctx.view(Slots, { names: ["open", "secret", "outer"] }, { fragments, expose: ["word"] }),
    )
    .get("one", "/:id/one", anyone, (ctx) => ctx.fragment(secret))
    .get("some", "/:id/some", anyone, (ctx) => ctx.fragments(fragments))
    .get("on", "/:id/on", anyone, (ctx) => ctx.forward("page", ctx.params));
  const signIn = (ctx, next) => {
    ctx.state.user = ctx.get("User");
    return next();
  };
  return {
    ...(await serve(waymark({ routers: [router], use: [signIn] }))),
    loads: [secret.load, inner.load],
  };
}

describe.each([
  ["the page", "", {}],
  ["a forward", "/on", {}],
  ["htmx's target", "", htmxFor("secret")],
  ["a nested target", "", htmxFor("inner")],
  ["a companion", "", htmxFor("open")],
  ["a Turbo frame", "", { "Turbo-Frame": "secret" }],
  ["a frame's companion", "", { "Turbo-Frame": "open" }],
  ["a Turbo stream", "", { ...TURBO, "Waymark-Target": "id=secret" }],
  ["a lazy load", "", { "HX-Request": "true", "Waymark-Target": "id=secret&slot=div" }],
  ["JSON", "", { Accept: "application/json" }],
  ["XML", "", { Accept: "application/xml" }],
  ["ctx.fragment()", "/one", {}],
  ["ctx.fragments() for a plain client", "/some", {}],
  ["ctx.fragments() for htmx", "/some", { "HX-Request": "true", Accept: "text/html, text/event-stream" }],
  ["ctx.fragments() for Turbo", "/some", TURBO],
])("a guarded fragment in %s", (_, path, headers) => {
  test("reaches whom its guard lets in", async () => {
    const { text } = await site();
    expect(await text(`/7${path}`, { ...headers, User: "7" })).toContain("SECRET");
  });

  test.each(["8", "broken"])("is neither loaded nor sent for the user %s", async (user) => {
    const { request, loads, errors } = await site();
    const response = await request(`/7${path}`, { headers: { ...headers, User: user } });
    expect([response.status, await response.text()]).toEqual([200, expect.not.stringContaining("SECRET")]);
    for (const load of loads) expect(load).not.toHaveBeenCalled();
    expect(errors.length).toBe(user === "broken" ? 1 : 0);
  });
});

test("a refused fragment's slot is there, empty, and not fetched later", async () => {
  const { text } = await site({ lazy: true });
  expect(await text("/7", { "HX-Request": "true" })).toContain(
    '<div id="secret"></div><div id="outer"></div>',
  );
});

test.each([
  ["update", "innerHTML"],
  ["replace", "innerHTML"],
  ["append", "none"],
  ["remove", "none"],
])("a refused %s changes its target only if that is its own", async (swap, reswap) => {
  const { request, text } = await site({ swap });
  const response = await request("/7/one", { headers: htmxFor("secret") });
  expect([response.headers.get("HX-Reswap"), await response.text()]).toEqual([reswap, ""]);
  const emptied = '<turbo-stream action="update" target="secret"><template></template></turbo-stream>';
  expect(await text("/7/one", TURBO)).toBe(reswap === "none" ? "" : emptied);
});

test("a loader can read what its fragment's guard has loaded", async () => {
  const record = guard("record", async ({ params }) => `Record ${params.id}`);
  const router = createRouter().get("one", "/:id", anyone, (ctx) =>
    ctx.fragment(word("part", () => record.of(ctx), { guard: record })),
  );
  expect(await (await serve(waymark({ routers: [router] }))).text("/7")).toBe("Record 7");
});

test.each([undefined, () => true, "staff"])("the guard %s is refused", (given) => {
  expect(() => word("secret", "", { guard: given })).toThrow(/has the guard/);
});

describe("a guard that is asked after the page has begun to leave", () => {
  /** The guarded fragment's slot renders only when the client has the start of the page. */
  async function lateSite(ownGuard, options) {
    const held = Promise.withResolvers();
    const inner = word("inner", "SECRET", { guard: ownGuard });
    const load = () => held.promise.then(() => ({ names: ["inner"] }));
    const fragments = [fragment("outer", Slots, load, { fragments: [inner] })];
    const router = createRouter()
      .get("page", "/:id", anyone, (ctx) => ctx.view(Slots, { names: ["outer"] }, { fragments }))
      .get("next", "/:id/next", anyone, (ctx) => ctx.forward("page", { id: Number(ctx.params.id) + 1 }))
      .get("signed", "/:id/signed", anyone, (ctx) => ctx.redirectTo("page", ctx.params, { signedFor: 60 }));
    const { request } = await serve(waymark({ routers: [router], ...options }));
    const read = async (path) => {
      const page = reading(await request(path));
      await page.until("Waiting");
      held.resolve();
      return page.rest();
    };
    return { request, read };
  }

  test.each([
    ["/7/next", false],
    ["/6/next", true],
  ])("judges the parameters that %s was forwarded to", async (path, isShown) => {
    const { read } = await lateSite(guard("seven", ({ params }) => params.id === "7"));
    expect((await read(path)).includes("SECRET")).toBe(isShown);
  });

  test("judges a signed link without its prefix", async () => {
    const { request, read } = await lateSite(signedLink, { base: "/app", secret: "s".repeat(32) });
    expect(await read((await request("/app/7/signed")).headers.get("Location"))).toContain("SECRET");
  });
});

test("after a forward, a loader that waited for its guard reads what that guard has judged", async () => {
  const slow = guard("slow", ({ params }) => setTimeout(5, params.id === "7"));
  const router = createRouter()
    .get("page", "/:id", anyone, (ctx) => {
      const part = word("part", () => `No. ${ctx.params.id}, ${ctx.query.tab}`, { guard: slow });
      return ctx.view(Slots, { names: ["part"] }, { fragments: [part] });
    })
    .get("old", "/old/:id", anyone, (ctx) => ctx.forward("page", { id: 7 }, { query: { tab: "new" } }));
  expect(await (await serve(waymark({ routers: [router] }))).text("/old/6?tab=old")).toContain("No. 7, new");
});

test("the guard `anyone` is as good as none: for caches, streams and a renderer", async () => {
  const fragments = [word("open", "OPEN", { guard: anyone, live: "news" })];
  const router = createRouter().get("page", "/", anyone, (ctx) =>
    ctx.view(Slots, { names: [] }, { fragments }),
  );
  const { request, status } = await serve(waymark({ routers: [router] }));
  expect((await request("/")).headers.get("Cache-Control")).toBe(null);
  expect(await status("/?waymark-live=1")).toBe(200);
  const renderer = createRenderer({ routers: [router] });
  expect(await renderer.render(Slots, { names: ["open"] }, { fragments })).toContain("OPEN");
});

test.each([
  [true, true, "SECRET"],
  [true, false, ""],
  [false, true, ""],
])(
  "a nested fragment is under both guards: outer %s and inner %s give %j",
  async (outside, inside, shown) => {
    const inner = word("inner", "SECRET", { guard: guard("inner", () => inside) });
    const options = { guard: guard("outer", () => outside), fragments: [inner] };
    const fragments = [fragment("outer", Slots, { names: ["inner"] }, options)];
    const { text } = await serveHandler((ctx) => ctx.view(Slots, { names: ["outer"] }, { fragments }));
    expect([await text("/", htmxFor("inner")), (await text("/")).replace(/<.*?>/g, "")]).toEqual([
      shown,
      shown,
    ]);
  },
);
