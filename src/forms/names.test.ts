import { koaBody } from "koa-body";
import { expect, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../test/forms.ts";

const text = z.string();
const grants = z.object({ grants: z.record(text, z.boolean()) });
const items = z.object({ items: z.array(z.object({ sku: text, tags: z.array(text) })) });
const rows = (...skus) => ({ items: skus.map((sku) => ({ sku, tags: [] })) });

test.each([
  ["grants[users.read]=on", grants, { grants: { "users.read": true } }],
  ["grants.users.read=on", grants, { grants: { "users.read": true } }],
  ["filter.city=Bonn", z.object({ "filter.city": text }), { "filter.city": "Bonn" }],
  ["a.b.c[d]=1", z.object({ a: z.object({ "b.c": z.object({ d: text }) }) }), { a: { "b.c": { d: "1" } } }],
  ["a[b.c]=1", z.object({ a: z.object({ b: z.object({ c: text }) }) }), { a: { b: { c: "1" } } }],
  ["ids[]=1&ids[]=2", z.object({ "ids[]": z.array(z.number()) }), { "ids[]": [1, 2] }],
  ["tags[0]=a&tags=b", z.object({ tags: z.array(text) }), { tags: ["a", "b"] }],
  ["items[][sku]=A&items[][sku]=&items[][sku]=B", items, rows("A", "B")],
  ["items[new_9][sku]=B&items[0][sku]=A&items[new_1][sku]=C", items, rows("A", "B", "C")],
  ["items[][sku]=B&items[0][sku]=A", items, rows("A", "B")],
  [
    "items[][sku]=A&items[][tags][]=x&items[][tags][]=y&items[][sku]=B",
    items,
    {
      items: [
        { sku: "A", tags: ["x", "y"] },
        { sku: "B", tags: [] },
      ],
    },
  ],
  ["free[][a]=1&free[][a]=2", z.object({ free: z.unknown() }), { free: [{ a: "1" }, { a: "2" }] }],
])("%s is read", async (body, schema, values) => {
  expect((await (await serveForm(schema)).send(body)).values).toStrictEqual(values);
});

test.each([
  ["grants[users][read]=on", grants, "grants.users", "Send one value"],
  ["roles[admin]=on", z.object({ roles: z.array(text) }), "roles", "cannot be told apart"],
  ["address=Bonn", z.object({ address: z.object({ city: text.optional() }) }), "address", "not valid"],
  [
    "rows[][sku]=A&rows[][gift]=on&rows[][sku]=B",
    z.object({ rows: z.array(z.object({ gift: z.boolean(), sku: text })) }),
    "rows",
    "cannot be told apart",
  ],
  [
    "rows[x][n]=1&rows[y][n]=?",
    z.object({ rows: z.array(z.object({ n: z.number() })) }),
    "rows[1].n",
    "a number",
  ],
])("%s is refused with its cause", async (body, schema, field, cause) => {
  expect((await (await serveForm(schema)).send(body)).errors).toEqual({
    [field]: expect.stringContaining(cause),
  });
});

test("behind a parser that makes a list of a repeated name, the last value still wins", async () => {
  const { send } = await serveForm(z.object({ on: z.boolean() }), { before: [koaBody()] });
  expect((await send("on=false&on=true")).values).toEqual({ on: true });
});

test("rows whose order a client has lost are refused", async () => {
  const { send } = await serveForm(items);
  const answer = await send('{"items[][sku]":["A","B"]}', { "Content-Type": "application/json" });
  expect([answer.status, answer.text]).toEqual([400, expect.stringContaining("Give each an index")]);
});

test("the tags' own notes have an allowance apart from the fields", async () => {
  const { send } = await serveForm(z.object({ n: z.number() }), { limits: { fields: 1 } });
  const get = (query) => send(undefined, { method: "GET", path: `/?${query}` });
  expect((await get("n=1.234&waymark-locale:n=de")).values).toEqual({ n: 1234 });
  expect((await get(`n=1${"&waymark-locale:n=de".repeat(4)}`)).status).toBe(413);
});
