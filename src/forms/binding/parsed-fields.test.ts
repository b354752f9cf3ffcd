import { koaBody } from "koa-body";
import { form } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import { parse } from "node-html-parser";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { PARSERS, serveForm } from "../../../test/forms.ts";
import { serveHandler } from "../../../test/site.ts";
import Order from "../../../test/views/forms/order.marko";

const schema = z.object({
  address: z.object({ country: z.enum(["AT", "DE"]) }),
  items: z.array(
    z.object({ sku: z.string(), price: z.number(), unit: z.enum(["box", "kg"]), tags: z.array(z.string()) }),
  ),
  stock: z.record(z.string(), z.number()),
});
const order = form(schema);
const item = (sku, more) => ({ sku, price: 1.125, unit: "box", tags: ["x", "y"], ...more });
const STORED = {
  address: { country: "AT" },
  items: [..."ABCD"].map((sku) => item(sku)),
  stock: { 4: 1, 9: 2 },
};

async function start({ parse: parser, enctype }, stored = STORED) {
  const seen = { saved: [], sent: undefined };
  const handler = async (ctx) => {
    const sent = (seen.sent = ctx.method === "POST" ? await order.read(ctx) : undefined);
    if (sent?.valid) seen.saved.push(sent.values);
    await ctx.view(Order, { form: sent ?? order.filled(stored), enctype });
  };
  const { origin, request } = await serveHandler(handler, { before: [parser], locale: () => "de" });
  return { seen, request, page: await createAgent(origin).get("/") };
}

const press = (page, field, value = "") =>
  page.submit("form", {}, { button: `[name="waymark-redraw:${field}"]${value && `[value=${value}]`}` });

describe.each(Object.entries(PARSERS))("behind %s", (_, parser) => {
  test("no button that redraws saves, and each acts on its own row, also after gaps", async () => {
    const { page: first, seen } = await start(parser);
    let page = first;
    for (const field of ["address.country", "items[1].unit"]) page = await press(page, field, "change");
    for (const field of ["items[0]", "items[2]", "items[3].tags[0]", "items[3].price", "items[1].tags"])
      page = await press(page, field);
    expect(seen.saved).toEqual([]);
    expect(parse(page.body).querySelector("[autofocus]").getAttribute("name")).toBe("items[1].tags[2]");
    await page.submit("form", { "items[1].price": "1.125", "items[1].tags[2]": "z" });
    const items = [item("B", { price: 1125, tags: ["x", "y", "z"] }), item("D", { price: 0, tags: ["y"] })];
    expect(seen.saved).toEqual([{ ...STORED, items }]);
  });

  test("a long list loses the row that was meant", async () => {
    const items = Array.from({ length: 23 }, (_, i) => item(`${i}`, { tags: [] }));
    const { page, seen } = await start(parser, { ...STORED, items });
    await (await press(await press(page, "items[3]"), "items[21]")).submit("form");
    expect(seen.saved).toEqual([{ ...STORED, items: items.toSpliced(21, 1).toSpliced(3, 1) }]);
  });

  test("an error and a field check name the row that the form has", async () => {
    const { page, seen, request } = await start(parser);
    const shorter = await press(page, "items[0]");
    await shorter.submit("form", { "items[2].price": "viel" });
    expect(seen.sent.errors.map(({ field }) => field)).toEqual(["items[2].price"]);

    const inputs = parse(shorter.body).querySelectorAll("input[name]");
    const body = new URLSearchParams(
      inputs.map(({ attributes }) => [attributes.name, attributes.value ?? ""]),
    );
    body.set("items[2].price", "viel");
    const checked = await request("/?waymark-check=items[2].price", { method: "POST", body });
    expect([await checked.json(), seen.saved]).toEqual([{ errors: [expect.stringContaining("number")] }, []]);
  });
});

describe("fields without the notes of rows, as release 0.2.0 wrote them, behind koa-body", () => {
  const rows = ["A", "B"].flatMap((sku, i) => [
    [`items[${i}].sku`, sku],
    [`items[${i}].price`, "1.125"],
    [`waymark-locale:items[${i}].price`, "en"],
    [`items[${i}].unit`, "kg"],
  ]);
  async function send(...more) {
    const { request, seen } = await start(PARSERS["koa-body"]);
    const body = new URLSearchParams([["address.country", "AT"], ...rows, ...more]);
    await (await request("/", { method: "POST", body })).text();
    return seen.sent;
  }
  const items = ["A", "B"].map((sku) => item(sku, { unit: "kg", tags: [] }));

  test("are read by their notes", async () => {
    expect((await send()).values.items).toEqual(items);
  });

  test.each([
    ["address.country", "change"],
    ["items[1].unit", "change"],
    ["items[1]", "remove"],
    ["items[1].price", "set:0"],
  ])("are neither saved nor changed by a button that has lost its row: %s", async (field, action) => {
    expect(await send([`waymark-redraw:${field}`, action])).toMatchObject({ valid: false, draft: { items } });
  });
});

describe("what koa-body has lost is refused, with the option that keeps it", () => {
  const many = (count, name) => Array.from({ length: count }, (_, i) => `${name(i)}=a`).join("&");
  const texts = z.object({
    tags: z.array(z.string()),
    rows: z.array(z.object({ a: z.string() })),
    by: z.record(z.string(), z.string()),
  });
  const serve = (options) => serveForm(texts, { before: [koaBody(options)] });

  test.each([
    [400, "by[7]=a&by[9]=b", 200],
    [400, "rows[][a]=1&rows[][a]=2", 200],
    [413, `${many(1000, () => "tags")}&waymark-redraw:=change`, 422],
  ])("%i: %#", async (status, body, whole) => {
    const text = expect.stringContaining("includeUnparsed: true");
    expect(await (await serve()).send(body)).toMatchObject({ status, text });
    expect((await (await serve({ includeUnparsed: true })).send(body)).status).toBe(whole);
  });

  test.each([() => "tags", (i) => `rows%5B${i}%5D.a`])(
    "but not a form of just 1,000 fields: %#",
    async (name) => {
      expect((await (await serve()).send(many(1000, name))).status).toBe(200);
    },
  );
});

test.each([
  ["a key with brackets", "a[]=1&a[]=2", z.object({ "a[]": z.array(z.number()) }), { "a[]": [1, 2] }],
  [
    "a hidden field before a row's control",
    "a[0].b=&a[0].b=1",
    z.object({ a: z.array(z.object({ b: z.number() })) }),
    { a: [{ b: 1 }] },
  ],
  ["a key with a dot", "a.b=1", z.object({ "a.b": z.number() }), { "a.b": 1 }],
  [
    "a name deeper than the parser goes",
    "a[0].b[0].c[0].d.e=1",
    z.object({ a: z.array(z.object({ b: z.array(z.object({ c: z.unknown() })) })) }),
    { a: [{ b: [{ c: [{ d: { e: "1" } }] }] }] },
  ],
  [
    "a locked radio button",
    'a=new&waymark-locked:a=["old"]&a=old',
    z.object({ a: z.string() }),
    { a: "new" },
  ],
])("%s is read behind koa-body", async (_, body, fields, values) => {
  expect((await (await serveForm(fields, { before: [koaBody()] })).send(body)).values).toEqual(values);
});

test("plain text that koa-body has read is refused for its type", async () => {
  const { send } = await serveForm(schema, { before: [koaBody()] });
  expect((await send("a", { "Content-Type": "text/plain" })).status).toBe(415);
});

test.each([{ country: "change" }, ["remove"], {}, [], true, null])(
  "a button whose value a JSON encoder has made %j still only redraws",
  async (value) => {
    const { send } = await serveForm(z.object({ items: z.array(z.string()) }));
    const body = JSON.stringify({ items: ["a"], "waymark-redraw:items": value });
    expect(await send(body, { "Content-Type": "application/json" })).toMatchObject({
      status: 422,
      values: undefined,
    });
  },
);
