import { type } from "arktype";
import fc from "fast-check";
import Koa from "koa";
import { anyone, createLinks, createRouter, form, query, signedLink, waymark } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { dispatch } from "../../test/random-routes.ts";
import { serve } from "../../test/serve.ts";
import { codeOf, say } from "../../test/site.ts";
import Filter from "../../test/views/filter.marko";
import Ticks from "../../test/views/forms/ticks.marko";
import Link from "../../test/views/link.marko";

const DEFAULTS = { q: "", sort: "name", page: 1, open: true, tags: ["new"] };

const SCHEMAS = {
  valibot: v.object({
    q: v.optional(v.string(), ""),
    sort: v.optional(v.picklist(["name", "date"]), "name"),
    page: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1)), 1),
    open: v.optional(v.boolean(), true),
    tags: v.optional(v.array(v.string()), ["new"]),
    most: v.optional(v.number()),
    since: v.optional(v.date()),
  }),
  zod: z.object({
    q: z.string().default(""),
    sort: z.enum(["name", "date"]).default("name"),
    page: z.int().min(1).default(1),
    open: z.boolean().default(true),
    tags: z.array(z.string()).default(["new"]),
    most: z.coerce.number().optional(),
    since: z.date().optional(),
  }),
  arktype: type({
    q: "string = ''",
    sort: "'name' | 'date' = 'name'",
    page: "number.integer >= 1 = 1",
    open: "boolean = true",
    tags: type("string[]").default(() => ["new"]),
    "most?": "number",
    "since?": "Date",
  }),
};
// Tells nothing of its fields, as a validator does that only has the standard's `validate`.
SCHEMAS.silent = {
  "~standard": { version: 1, vendor: "silent", validate: SCHEMAS.valibot["~standard"].validate },
};

function listOn(schema) {
  const declared = query(schema);
  const router = createRouter().get("list", "/list", anyone, declared, (ctx) => {
    ctx.state.values = declared.of(ctx);
  });
  const served = waymark({ routers: [router] });
  const read = async (url) => (await dispatch(new Koa(), served, "GET", url)).state.values;
  const link = (values) => createLinks(router).to("list", {}, { query: values });
  return { read, link };
}

describe.each(Object.entries(SCHEMAS))("with %s", (_, schema) => {
  const { read, link } = listOn(schema);

  test("a handler gets typed values, and the defaults for the rest", async () => {
    expect(await read("/list")).toEqual(DEFAULTS);
    expect(await read("/list?q=007&page=3&open=false&tags=a&most=1.5&since=2026-12-17&other=1")).toEqual({
      ...DEFAULTS,
      q: "007",
      page: 3,
      open: false,
      tags: ["a"],
      most: 1.5,
      since: new Date("2026-12-17"),
    });
  });

  test.each([
    "page=0",
    "page=1.5",
    "page=x",
    "page=",
    "page=1e999",
    "open=maybe",
    "q=%00",
    "since=2026-02-30",
    "most=1,5",
    "page[a]=2",
  ])("%s falls back, and leaves the other fields alone", async (bad) =>
    expect(await read(`/list?sort=date&${bad}`)).toEqual({ ...DEFAULTS, sort: "date" }),
  );

  test("a link leaves the defaults out", () => {
    expect(link(DEFAULTS)).toBe("/list");
    expect(link({ ...DEFAULTS, page: 2, most: null })).toBe("/list?page=2");
    expect(link({ open: false, since: new Date("2026-12-17") })).toBe("/list?open=false&since=2026-12-17");
  });

  test("a handler gets the values that a link was given", async () => {
    const text = fc
      .string({ unit: "grapheme", minLength: 1 })
      .filter((each) => each.trim() && !each.includes("\0"));
    const values = fc.record(
      {
        q: fc.oneof(text, fc.constantFrom("", "1", "true")),
        sort: fc.constantFrom("name", "date"),
        page: fc.integer({ min: 1, max: 3 }),
        open: fc.boolean(),
        tags: fc.array(fc.oneof(text, fc.constant("new")), { maxLength: 3 }),
        most: fc.double({ noNaN: true, noDefaultInfinity: true }).map((each) => each + 0),
        since: fc.date({ min: new Date("1000-01-01"), max: new Date("9999-01-01"), noInvalidDate: true }),
      },
      { requiredKeys: [] },
    );
    const property = fc.asyncProperty(values, async (given) => {
      expect(await read(link(given))).toEqual({ ...DEFAULTS, ...given });
    });
    await fc.assert(property, { numRuns: 100 });
  });
});

describe("rules beyond one field's type", () => {
  test("a rule over several fields, or a function that throws, costs one field only", async () => {
    const range = z
      .object({
        from: z.number().default(0),
        to: z.number().default(9),
        filter: z
          .string()
          .transform((text) => JSON.parse(text))
          .optional(),
        q: z.string().optional(),
      })
      .refine(({ from, to }) => from <= to);
    const { read } = listOn(range);
    expect(await read("/list?from=5&to=2&q=a")).toEqual({ from: 5, to: 9, q: "a" });
    expect(await read("/list?filter={&q=a")).toEqual({ from: 0, to: 9, q: "a" });
  });

  test("a link keeps a value that only looks like the transformed default", async () => {
    const fromZero = v.optional(
      v.pipe(
        v.number(),
        v.transform((page) => page - 1),
      ),
      1,
    );
    const { link } = listOn(v.object({ page: fromZero }));
    expect([link({ page: 0 }), link({ page: 1 })]).toEqual(["/list?page=0", "/list"]);
  });

  test("an async rule is named when it is first met", () => {
    const { link } = listOn(
      z.object({
        q: z
          .string()
          .refine(async () => true)
          .optional(),
      }),
    );
    expect(() => link({ q: "a" })).toThrow("cannot be async");
  });

  test("a choice may be empty text, beside another default", async () => {
    const { read, link } = listOn(z.object({ state: z.enum(["", "open"]).default("open") }));
    expect(await read(link({ state: "" }))).toEqual({ state: "" });
  });

  test("a union is read as the first option that takes it", async () => {
    const { read } = listOn(z.object({ size: z.union([z.literal("all"), z.number()]).default(10) }));
    expect(await Promise.all(["all", "50", "x"].map((size) => read(`/list?size=${size}`)))).toEqual([
      { size: "all" },
      { size: 50 },
      { size: 10 },
    ]);
  });
});

describe.each(Object.entries(SCHEMAS))("a filter whose defaults are ticked, with %s", (_, schema) => {
  async function open(model, path = "/list") {
    const declared = query(schema);
    const seen = {};
    const router = createRouter().get("list", "/list", anyone, declared, (ctx) => {
      seen.values = declared.of(ctx);
      return ctx.view(Ticks, { ...model, form: form(schema).filled(seen.values) });
    });
    return { seen, page: await createAgent((await serve(waymark({ routers: [router] }))).origin).get(path) };
  }

  test.each(["group", "boxes", "select", "part"])("can be unticked and ticked again in a %s", async (tag) => {
    const { seen, page } = await open({ tag });
    await page.submit("form");
    expect(seen.values).toEqual(DEFAULTS);
    const unticked = await page.submit("form", { tags: [], open: undefined });
    expect(seen.values).toEqual({ ...DEFAULTS, tags: [], open: false });
    await unticked.submit("form", { tags: "old" });
    expect(seen.values).toEqual({ ...DEFAULTS, tags: ["old"], open: false });
  });

  test("keeps an empty list in a hidden field", async () => {
    const { seen, page } = await open({ tag: "hidden" }, "/list?tags=");
    await page.submit("form");
    expect(seen.values.tags).toEqual([]);
  });
});

test("a filter without such defaults sends nothing for what is not ticked", async () => {
  const schema = z.object({ tags: z.array(z.string()).optional(), open: z.boolean().default(false) });
  const show = (ctx) => ctx.view(Ticks, { tag: "group", form: form(schema).blank() });
  const { text } = await serve(
    waymark({ routers: [createRouter().get("list", "/list", anyone, query(schema), show)] }),
  );
  expect(await text("/list")).toMatch(/^(?!.*hidden).*checkbox/);
});

describe("in an app", () => {
  const declared = query(SCHEMAS.valibot);
  const site = (handler, options) => {
    const router = createRouter()
      .get("list", "/list", anyone, declared, handler)
      .post("save", "/save", anyone, (ctx) => ctx.redirectTo("list", {}, { query: { page: 1, q: "a" } }))
      .get("first", "/first", anyone, (ctx) => ctx.forward("list", {}, { query: { sort: "date" } }));
    return serve(waymark({ routers: [router], ...options }));
  };
  const showValues = (ctx) => say(declared.of(ctx))(ctx);

  test("the user's locale plays no part, unless a form has noted it in the URL", async () => {
    const { text } = await site(showValues);
    const most = async (url, language) => JSON.parse(await text(url, { "Accept-Language": language })).most;
    expect([await most("/list?most=1.234", "de"), await most("/list?most=1,5", "de")]).toEqual([
      1.234,
      undefined,
    ]);
    expect(await most("/list?most=1,5&waymark-locale:most=de", "en")).toBe(1.5);
  });

  test("a date that was typed into a form is read by the locale of that form", async () => {
    const filter = form(SCHEMAS.valibot);
    const show = (ctx) => ctx.view(Filter, { form: filter.filled(declared.of(ctx)) });
    const page = await createAgent((await site(show, { locale: () => "de" })).origin).get("/list");
    expect((await page.submit("form", { since: "4.3.2026" })).body).toContain('value="2026-03-04"');
  });

  test("links.current() writes a changed value as any link does, whatever a form has noted", async () => {
    const { text } = await site((ctx) => say(ctx.links.current({ most: 1.125, tags: [] }))(ctx));
    expect(await text("/list?most=1,5&waymark-locale:most=de")).toBe("/list?most=1.125&tags=");
  });

  test("redirects, forwards and links.current() follow it", async () => {
    const { request, text } = await site((ctx) =>
      say([declared.of(ctx).sort, ctx.links.current({ page: 1 })])(ctx),
    );
    expect((await request("/save", { method: "POST" })).headers.get("location")).toBe("/list?q=a");
    expect(await text("/first")).toContain('["date",');
    expect(await text("/list?page=3&sort=name&utm=x")).toBe('["name","/list?utm=x"]');
  });

  test("a link to the first page is the current one on that page only", async () => {
    const { text } = await site((ctx) => ctx.view(Link, { to: "list", query: { page: 1 }, text: "1" }));
    expect(await text("/list?sort=date")).toMatch(/^<a href="\/list" aria-current="page"/);
    expect(await text("/list?page=3")).toMatch(/^<a href="\/list" class/);
  });

  test("so is a menu entry", async () => {
    const menu = [true, false].map((open) => ({ caption: `${open}`, to: "list", query: { open } }));
    const showTrail = async (ctx) => say((await ctx.menu.load()).trail.map(({ href }) => href))(ctx);
    const { text } = await site(showTrail, { menu });
    expect([await text("/list?page=2"), await text("/list?open=no")]).toEqual([
      '["/list"]',
      '["/list?open=false"]',
    ]);
  });

  test("a form shows the values, and carries those that are no defaults", async () => {
    const filter = form(SCHEMAS.valibot);
    const { text } = await site((ctx) =>
      ctx.view(Filter, { form: filter.filled(declared.of(ctx)), kept: { sort: "date", page: 1 } }),
    );
    const html = await text("/list?q=Ada");
    expect(html).toMatch(/name="sort" value="date".*name="q".*value="Ada"/);
    expect(html).not.toContain('name="page"');
  });

  test("a signed link is signed without its defaults", async () => {
    const router = createRouter().get("list", "/list", signedLink, declared, showValues);
    const secret = "a long and private text";
    const url = createLinks(router, { secret }).to("list", {}, { query: { page: 1 }, signedFor: 60 });
    const { status } = await serve(waymark({ routers: [router], secret }));
    expect([url.includes("page"), await status(url)]).toEqual([false, 200]);
  });

  test("an unknown key is refused, in a menu at start-up", () => {
    const routers = [createRouter().get("list", "/list", anyone, declared, say())];
    expect(() => waymark({ routers, menu: { caption: "All", to: "list", query: { srot: "date" } } })).toThrow(
      'its query has no key "srot". Did you mean "sort"?',
    );
  });

  test("of() is refused on a route that does not carry the query", async () => {
    const { text } = await site((ctx) => say(codeOf(() => query(v.object({})).of(ctx)))(ctx));
    expect(await text("/list")).toBe("invalid-query");
  });
});

test.each([
  [{ page: 1 }, "takes a Standard Schema"],
  [v.object({ page: v.number(), q: v.string() }), 'Make "page", "q" optional, or give a default'],
  [z.object({ range: z.object({}).optional() }), '"range" is neither'],
  [v.objectAsync({}), "cannot be async"],
  [z.string(), "must accept an object without fields"],
])("a schema that cannot work is refused at once: %#", (schema, message) => {
  expect(() => query(schema)).toThrow(message);
});
