import Router from "@koa/router";
import fc from "fast-check";
import { allOf, anyOf, anyone, guard, waymark } from "koa-waymark";
import { describe, expect, test, vi } from "vitest";
import { reading, serve } from "../../test/serve.ts";
import { codeOf, say, serveHandler } from "../../test/site.ts";
import Page from "../../test/views/page.marko";

const no = guard("no", () => false);
const showTree = () => async (ctx) =>
  void (ctx.body = { ...(await ctx.menu.load()), title: await ctx.menu.title() });
const routes = () =>
  new Router()
    .get("home", "/", anyone, showTree())
    .get("members", "/members", anyone, showTree())
    .get("member", "/members/:id", anyone, showTree())
    .get("secret", "/secret", no, say());

async function treeAt(path, menu, options) {
  const { text, errors } = await serve(waymark({ routers: [routes()], menu, ...options }));
  return { ...JSON.parse(await text(path)), errors };
}
const outline = (entries) =>
  entries.map(({ caption, entries }) => (entries.length ? { [caption]: outline(entries) } : caption));
const captions = (items) => items.map(({ caption }) => caption);

test("entries follow their guards and conditions, and a menu without a visible link is left out", async () => {
  const { entries } = await treeAt("/", [
    { caption: "Home", to: "home" },
    { caption: "Secret", to: "secret" },
    { caption: "Not now", to: "home", when: async () => false },
    { caption: "Not even so", to: "secret", when: () => true },
    {
      name: "empty",
      caption: "Empty",
      entries: [{ name: "deep", caption: "Deep", entries: [{ caption: "x", to: "secret" }] }],
    },
    {
      name: "mixed",
      caption: "Mixed",
      to: "secret",
      entries: [false, null, () => [{ caption: ({ route }) => route, to: "members" }]],
    },
    { caption: "Elsewhere", href: "https://example.org" },
  ]);
  expect(outline(entries)).toEqual(["Home", { Mixed: ["home"] }, "Elsewhere"]);
  expect(entries.map(({ href, external }) => [href, external])).toEqual([
    ["/", false],
    [undefined, false],
    ["https://example.org", true],
  ]);
});

test("a badge is asked only for a visible entry, and zero shows none", async () => {
  const hidden = vi.fn();
  const { entries } = await treeAt("/", [
    { caption: "a", to: "home", badge: async () => 3 },
    { caption: "b", to: "home", badge: 0 },
    { caption: "c", to: "secret", badge: hidden },
  ]);
  expect(entries.map(({ badge }) => badge)).toEqual(["3", undefined]);
  expect(hidden).not.toHaveBeenCalled();
});

test("what throws or cannot be linked is hidden and reported, and the rest shows", async () => {
  const fail = () => {
    throw new Error("Failed");
  };
  const router = routes().get("flaky", "/flaky", guard("flaky", fail), say());
  const menu = [
    { caption: "Guard", to: "flaky" },
    { caption: "Condition", to: "home", when: fail },
    fail,
    () => ({ caption: "Stored data", to: "member", params: { id: ".." } }),
    { caption: "Badge", to: "home", badge: fail },
  ];
  const { entries, errors } = await treeAt("/", menu, { routers: [router] });
  expect(captions(entries)).toEqual(["Badge"]);
  expect(errors).toHaveLength(5);
});

test.each([
  ["a caption that gives null", { caption: () => null, to: "home" }],
  ["an async caption", { caption: () => Promise.reject(new Error("Failed")), to: "home" }],
  ["a stored entry without a caption", () => ({ caption: null, to: "home" })],
  ["a stored address that is no URL", () => ({ caption: "Site", href: "www.example.org" })],
  ["a stored name with a space", async () => ({ name: "New York", caption: "x", entries: [] })],
])("%s is hidden and reported, and the page shows", async (_, entry) => {
  const menu = [entry, { caption: () => 2026, to: "home" }];
  const { text, errors } = await serveHandler((ctx) => ctx.view(Page), { menu });
  expect(await text("/")).toContain('<ul><li><a href="/" aria-current=page>2026</a></li></ul>');
  expect([...new Set(errors.map(({ code }) => code))]).toEqual(["invalid-menu"]);
});

describe("the current entry", () => {
  const menu = [
    { caption: "Home", to: "home" },
    {
      name: "staff",
      caption: "Staff",
      entries: [
        { caption: "Members", to: "members" },
        { caption: "Frozen", to: "members", query: { frozen: 1 } },
        { caption: "Hidden", to: "member", params: { id: 9 }, when: () => false },
      ],
    },
  ];

  test.each([
    ["/", ["Home"], "page"],
    ["/members?page=2", ["Staff", "Members"], "page"],
    ["/MEMBERS/", ["Staff", "Members"], "page"],
    ["/members?page=2&frozen=1", ["Staff", "Frozen"], "page"],
    ["/members/7", ["Staff", "Members"], "section"],
    ["/members/9", ["Staff", "Members"], "section"],
  ])("at %s is %j", async (path, expected, current) => {
    const { trail, title } = await treeAt(`/portal${path}`, menu, { base: "/portal" });
    expect([captions(trail), trail.at(-1).current, title]).toEqual([expected, current, expected.at(-1)]);
    expect(trail.every(({ active }) => active)).toBe(true);
  });

  test("is never the root for another page", async () => {
    expect((await treeAt("/members", [menu[0]])).trail).toEqual([]);
  });
});

test("async guards run together, and do not hold back the head or its title", async () => {
  const holds = [Promise.withResolvers(), Promise.withResolvers()];
  const asked = [];
  const router = new Router().get("home", "/", anyone, (ctx) => ctx.view(Page));
  holds.forEach(({ promise }, i) =>
    router.get(
      `r${i}`,
      `/r${i}`,
      guard(`g${i}`, () => (asked.push(i), promise)),
      say(),
    ),
  );
  const menu = [
    { caption: "Home", to: "home" },
    { name: "m", caption: "M", entries: [{ caption: "Zero", to: "r0" }] },
    { caption: "One", to: "r1" },
  ];
  const body = reading(await (await serve(waymark({ routers: [router], menu }))).request("/"));
  expect(await body.until("</head>")).toContain("<title>Home · Site</title>");
  expect(asked).toEqual([0, 1]);
  holds[0].resolve(false);
  holds[1].resolve(true);
  const html = await body.rest();
  expect([html.includes("Zero"), html.includes("One")]).toEqual([false, true]);
});

test("default parameters fill a static entry for each request", async () => {
  const options = { defaults: (ctx) => ({ id: ctx.query.as }) };
  const { entries } = await treeAt("/?as=5", [{ caption: "Me", to: "member" }], options);
  expect(entries[0].href).toBe("/members/5");
});

describe("mistakes", () => {
  const start = (menu) => () => waymark({ routers: [routes()], menu });
  const group = (name, entries = []) => ({ name, caption: name, entries });

  test("in a static menu stop the start-up, and name the place", () => {
    expect(start(group("staff", [{ caption: "List", to: "membres" }]))).toThrow(
      'The menu entry staff › "List": No route is named "membres". Did you mean "members"?',
    );
    expect(start([group("a"), group("b", [group("a")])])).toThrow(
      'The menu entry b › a repeats the name "a"',
    );
    expect(codeOf(start({ caption: "Me", to: "member" }))).toBe("missing-param");
    for (const entry of [
      { to: "home" },
      { caption: "x" },
      { caption: "x", entries: [] },
      { caption: "x", href: "javascript:go()" },
      { caption: "x", to: "home", when: false },
      { caption: "x", to: "home", when: no },
      [group("a"), { name: "a", caption: "x", to: "home" }],
    ]) {
      expect(codeOf(start(entry))).toBe("invalid-menu");
    }
  });

  test("an unknown key is refused, since the entry would show to those it was meant to hide from", () => {
    expect(start({ caption: "Home", to: "home", wen: () => false })).toThrow(
      /^The menu entry "Home" has the unknown key "wen". Did you mean "when"\?$/,
    );
    expect(start({ caption: "Home", to: "home", guard: no })).toThrow("use when: ({ ask }) => ask(guard).");
  });

  test("a cycle and too great a depth are named", async () => {
    const loop = group("loop");
    loop.entries.push(loop);
    expect(start(loop)).toThrow("The menu entry loop contains itself.");
    const nested = (depth) =>
      depth === 1 ? { caption: "Home", to: "home" } : group(`m${depth}`, [nested(depth - 1)]);
    expect(start(nested(16))).not.toThrow();
    expect(start(nested(17))).toThrow("more than 16 levels deep");

    const endless = () => [endless];
    const { status, errors } = await serve(waymark({ routers: [routes()], menu: endless }));
    expect([await status("/"), errors[0].message]).toEqual([
      500,
      expect.stringContaining("Does a factory call itself?"),
    ]);
  });
});

test("an entry shows exactly when a real request gets in", async () => {
  const roles = ["a", "b", "c"];
  const { anyGuard } = fc.letrec((tie) => ({
    anyGuard: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(...roles).map((role) => guard(role, ({ state }) => state.roles.includes(role))),
      fc
        .constantFrom(...roles)
        .map((role) => guard(role, async ({ state }) => state.roles.includes(role), { otherwise: 404 })),
      fc.constantFrom(
        anyone,
        guard("own", ({ state, params }) => params.id === undefined || params.id === state.id),
        guard("failing", ({ state }) => state.roles.length > 1 || Promise.reject(new Error("Failed"))),
      ),
      fc.array(tie("anyGuard"), { minLength: 1, maxLength: 2 }).map((parts) => allOf(parts)),
      fc.array(tie("anyGuard"), { minLength: 1, maxLength: 2 }).map((parts) => anyOf(parts)),
    ),
  }));
  const step = fc.record({
    kind: fc.constantFrom("route", "route", "route", "use", "use path", "passing"),
    section: fc.constantFrom("/x", "/y", "/:id"),
    guard: anyGuard,
  });
  const table = fc.array(
    fc.tuple(fc.constantFrom(undefined, "/p"), fc.array(step, { minLength: 1, maxLength: 6 })),
    { minLength: 1, maxLength: 3 },
  );
  const user = fc.record({ roles: fc.subarray(roles), id: fc.constantFrom("1", "2") });

  let current;
  let state;
  const { status, text } = await serve((ctx, next) => ((ctx.state = state), current(ctx, next)));
  const seen = { true: 0, false: 0 };

  const property = fc.asyncProperty(table, fc.boolean(), user, async (declared, isNested, user) => {
    const menu = [];
    const paths = new Map();
    const children = declared.map(([prefix, steps]) => {
      const router = new Router({ prefix });
      for (const { kind, section, guard } of steps) {
        const name = `r${menu.length}`;
        if (kind === "use") router.use(guard);
        if (kind === "use path") router.use(section, guard);
        if (kind === "passing") router.get(`${section}/*rest`, guard, (ctx, next) => next());
        if (kind !== "route") continue;
        router.get(name, `${section}/${name}`, guard, say(name));
        menu.push({ caption: name, to: name, params: { id: 1 } });
        paths.set(name, `${prefix ?? ""}${section.replace(":id", "1")}/${name}`);
      }
      return router;
    });
    const routers = isNested
      ? [children.reduce((parent, child) => parent.use(child.routes()), new Router())]
      : children;
    current = waymark({ routers: [new Router().get("tree", "/", anyone, showTree()), ...routers], menu });
    state = user;
    const shown = captions(JSON.parse(await text("/")).entries);
    for (const [caption, path] of paths) {
      const getsIn = (await status(path)) === 200;
      expect(shown.includes(caption), path).toBe(getsIn);
      seen[getsIn]++;
    }
  });
  await fc.assert(property, { numRuns: 300 });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(150);
});
