import Router from "@koa/router";
import fc from "fast-check";
import { anyone, guard, waymark } from "koa-waymark";
import { expect, test, vi } from "vitest";
import { serve } from "../../test/serve.ts";
import { say } from "../../test/site.ts";
import Menu from "../../test/views/menu.marko";
import { STORED_VARIANTS } from "./item.ts";

const RIGHTS = [..."abcdefgh"];
const has = (ctx) => ((ctx.state.rights = ctx.get("Rights")), ctx);

function site(menu, handler, test = (right, { state }) => state.rights.includes(right)) {
  const router = new Router().get("home", "/", anyone, handler);
  for (const right of RIGHTS) {
    const permitted = guard(right, (input) => test(right, input));
    router.get(right, `/${right}/:id`, permitted, (ctx) => handler(ctx));
  }
  return waymark({ routers: [router], menu, use: [(ctx, next) => (has(ctx), next())] });
}

const everyRight = {
  name: "all",
  caption: "All",
  entries: RIGHTS.map((to) => ({ caption: to, to, params: { id: 1 } })),
};

test("users in turn get from shared items exactly what they get from items that are made anew", async () => {
  const link = fc.record({
    to: fc.constantFrom(...RIGHTS.slice(0, 4)),
    params: fc.record({ id: fc.constantFrom(1, 2) }),
  });
  const { entry } = fc.letrec((tie) => ({
    entry: fc.oneof(
      { maxDepth: 3 },
      link,
      fc.constant({ href: "https://example.org" }),
      fc.record({ entries: fc.array(tie("entry"), { maxLength: 4 }) }),
      fc.tuple(link, fc.array(tie("entry"), { maxLength: 3 })).map(([own, entries]) => ({ ...own, entries })),
    ),
  }));
  const visit = fc.record({
    rights: fc.subarray(["a", "b", "c", "d", "2"]),
    path: fc.constantFrom("/", "/a/1", "/b/2"),
    prefix: fc.constantFrom("", "/p"),
  });
  const named = (entries, place = "m") =>
    entries.map((each, i) => ({
      ...each,
      caption: [place + i, ({ state }) => place + state.rights.includes("a")][i % 2],
      badge: [undefined, ({ state }) => state.rights.length % 3, async ({ state }) => state.rights[0]][
        (place.length + i) % 3
      ],
      ...(each.entries && { name: place + i, entries: named(each.entries, `${place}${i}-`) }),
    }));
  const allows = (right, { state, params }) => {
    const verdict = state.rights.includes(right) && (params.id === "1" || state.rights.includes("2"));
    return right === "d" ? Promise.resolve(verdict) : verdict;
  };

  let sites;
  const { text } = await serve((ctx, next) => sites[ctx.get("Kind")](ctx, next), { proxy: true });
  const visits = fc.array(visit, { minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(fc.array(entry, { maxLength: 3 }), visits, async (entries, visits) => {
    const menu = named(entries);
    // What a factory gives is never shared.
    const [shared, anew] = [menu, () => menu].map((each) => site(each, (ctx) => ctx.view(Menu), allows));
    sites = { shared, anew };
    for (const { rights, path, prefix } of visits) {
      const headers = { Rights: rights.join(""), "X-Forwarded-Prefix": prefix };
      expect(await text(path, { ...headers, Kind: "shared" })).toBe(
        await text(path, { ...headers, Kind: "anew" }),
      );
    }
  });
  await fc.assert(property, { numRuns: 80 });
}, 120_000);

test("users with the same language and badges share the items of a translated menu", async () => {
  const items = [];
  const translated = {
    name: "m",
    caption: ({ t }) => t("menu"),
    entries: [{ caption: "Home", to: "home", badge: ({ state }) => state.count }],
  };
  const router = new Router().get("home", "/", anyone, (ctx) => {
    ctx.state.count = ctx.query.count;
    items.push(ctx.menu.load().entries[0]);
  });
  const messages = { en: { menu: "Menu" }, de: { menu: "Menü" } };
  const { text } = await serve(waymark({ routers: [router], menu: translated, messages }));
  for (const [language, count] of [
    ["en", 1],
    ["de", 1],
    ["en", 2],
    ["en", 1],
  ])
    await text(`/?count=${count}`, { "Accept-Language": language });
  expect(items.map(({ caption, entries }) => caption + entries[0].badge)).toEqual([
    "Menu1",
    "Menü1",
    "Menu2",
    "Menu1",
  ]);
  expect(items[3]).toBe(items[0]);
});

test("equal verdicts share one frozen item, the guards run each time, and old variants are let go", async () => {
  const items = [];
  const asked = vi.fn((right, { state }) => state.rights.includes(right));
  const keep = (ctx) => (items.push(ctx.menu.load().entries[0]), say("")(ctx));
  const { text } = await serve(site(everyRight, keep, asked));

  await text("/", { Rights: "ab" });
  await text("/", { Rights: "ba" });
  expect(asked).toHaveBeenCalledTimes(2 * RIGHTS.length);
  expect(items[1]).toBe(items[0]);
  expect(() => (items[0].entries[0].caption = "changed")).toThrow(TypeError);
  expect(() => items[0].entries.pop()).toThrow(TypeError);

  for (let bits = 4; bits < 4 + STORED_VARIANTS; bits++) {
    await text("/", { Rights: RIGHTS.filter((_, i) => bits & (1 << i)).join("") });
  }
  await text("/", { Rights: "ab" });
  expect(items.at(-1)).not.toBe(items[0]);
  expect(items.at(-1)).toEqual(items[0]);
});
