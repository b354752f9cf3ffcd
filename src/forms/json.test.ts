import { type } from "arktype";
import fc from "fast-check";
import { form } from "koa-waymark";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { PARSERS, serveForm } from "../../test/forms.ts";
import {
  inArkType,
  inValibot,
  inZod,
  specs,
  valuesOf,
  withoutStrays,
  withWrongShape,
} from "../../test/random-schemas.ts";
import { serveHandler } from "../../test/site.ts";

const JSON_TYPE = { "Content-Type": "application/json" };
const post = async (schema, value) => (await serveForm(schema)).send(JSON.stringify(value), JSON_TYPE);

describe.each([
  ["Zod", inZod],
  ["Valibot", inValibot],
  ["ArkType", inArkType],
])("generated schemas in %s", (_, toSchema) => {
  async function serve() {
    let declared;
    let sent;
    const { request } = await serveHandler(async (ctx) => {
      sent = await declared.read(ctx);
      ctx.body = "read";
    });
    return async (schema, body) => {
      declared = form(schema);
      await (await request("/", { method: "POST", headers: JSON_TYPE, body })).text();
      return sent;
    };
  }

  test("JSON gives the validator's own output, with dates from text and without unknown keys", async () => {
    const read = await serve();
    const cases = specs.chain((spec) => fc.tuple(fc.constant(spec), valuesOf(spec)));
    await fc.assert(
      fc.asyncProperty(cases, async ([spec, value]) => {
        const schema = toSchema(spec);
        const own = schema["~standard"].validate(withoutStrays(value));
        expect(own.issues).toBeUndefined();
        const sent = await read(schema, JSON.stringify(value));
        expect([sent.errors, sent.values]).toStrictEqual([[], own.value]);
      }),
      { numRuns: 200 },
    );
  });

  test("JSON of the wrong shape is refused", async () => {
    const read = await serve();
    const cases = specs.chain((spec) => fc.tuple(fc.constant(spec), withWrongShape(spec)));
    await fc.assert(
      fc.asyncProperty(cases, async ([spec, value]) => {
        const schema = toSchema(spec);
        fc.pre(schema["~standard"].validate(withoutStrays(value)).issues !== undefined);
        expect((await read(schema, JSON.stringify(value))).values).toBeUndefined();
      }),
      { numRuns: 100 },
    );
  });
});

test("a patch changes only its keys, and a missing key gets its default", async () => {
  const whole = z.object({ name: z.string(), active: z.boolean(), roles: z.array(z.string()) });
  expect((await post(whole.partial(), { name: "Ada" })).values).toStrictEqual({ name: "Ada" });
  const defaults = z.object({
    notify: z.boolean().default(true),
    roles: z.array(z.string()).default(["reader"]),
  });
  expect((await post(defaults, {})).values).toStrictEqual({ notify: true, roles: ["reader"] });
});

describe.each([
  ["Zod", z.strictObject({ n: z.number(), day: z.date(), on: z.boolean(), note: z.string().optional() })],
  ["Valibot", v.looseObject({ n: v.number(), day: v.date(), on: v.boolean(), note: v.optional(v.string()) })],
  ["ArkType", type({ n: "number", day: "Date", on: "boolean", "note?": "string" })],
])("%s", (_, schema) => {
  test("text gives numbers and dates, unknown keys go, and a missing checkbox is false", async () => {
    const { values } = await post(schema, { n: "1,234", day: "2026-03-04", note: "", admin: true });
    expect(values).toStrictEqual({ n: 1234, day: new Date("2026-03-04"), on: false, note: "" });
  });
});

test.each([
  ["Zod", z.object({ to: z.union([z.looseObject({ a: z.number() }), z.looseObject({ b: z.number() })]) })],
  ["Valibot", v.object({ to: v.union([v.looseObject({ a: v.number() }), v.string()]) })],
  ["ArkType", type({ to: type({ a: "number" }).or({ b: "number" }) })],
])("a union of %s drops a key that none of its options names", async (_, schema) => {
  expect((await post(schema, { to: { a: 1, admin: true } })).values).toStrictEqual({ to: { a: 1 } });
});

test.each(Object.entries(PARSERS))(
  "every value, list and object counts as a field, behind %s",
  async (_, { parse }) => {
    const schema = z.object({ rows: z.array(z.object({ a: z.number() })) });
    const { send } = await serveForm(schema, { limits: { fields: 5 }, before: [parse] });
    const status = async (...rows) => (await send(JSON.stringify({ rows }), JSON_TYPE)).status;
    expect([await status({ a: 1 }, { a: 2 }), await status({ a: 1 }, { a: 2, b: 3 })]).toEqual([200, 413]);
  },
);

describe("blank text that the schema refuses", () => {
  const account = z.object({
    password: z.string().min(8).optional(),
    seen: z.enum(["all", "few"]).default("all"),
    day: z.iso.date().nullable(),
    size: z.coerce.number().default(10),
    news: z.boolean().default(true),
    mails: z.array(z.email()),
  });
  const silent = { "~standard": { version: 1, vendor: "silent", validate: account["~standard"].validate } };
  const blanks = [
    { password: "" },
    { password: " " },
    { seen: "" },
    { day: "" },
    { size: "" },
    { news: "" },
    { mails: [""] },
  ];

  test.each(blanks)("is an error for a program, and an empty field for htmx: %j", async (blank) => {
    const { send } = await serveForm(account);
    const body = JSON.stringify(blank);
    const { status, errors } = await send(body, JSON_TYPE);
    expect([status, Object.keys(errors)]).toEqual([422, [expect.stringContaining(Object.keys(blank)[0])]]);
    const { values } = await send(body, { ...JSON_TYPE, "HX-Request": "true" });
    expect(values).toEqual({ seen: "all", day: null, size: 10, news: true, mails: [] });
  });

  test("is one too where the validator names no types", async () => {
    expect(Object.keys((await post(silent, { password: "", day: null, mails: [] })).errors)).toEqual([
      "password",
    ]);
  });
});

test("htmx's JSON extension sends a form's names and text, which are read as a form's", async () => {
  const schema = z.object({
    email: z.email().optional(),
    age: z.number().nullable(),
    size: z.union([z.number(), z.literal("all")]),
    page: z.number().catch(1),
    one: z.array(z.number()),
    none: z.array(z.string()),
    boxed: z.boolean().nullable(),
    address: z.object({ city: z.string(), shared: z.boolean() }),
    phones: z.array(z.object({ number: z.string() })),
    tags: z.array(z.string()),
  });
  const { values } = await post(schema, {
    email: "",
    age: "",
    size: "7",
    page: "2",
    one: "1",
    boxed: ["false", "true"],
    "address.city": "Bonn",
    "phones[0].number": "1",
    "phones[1].number": "",
    "tags[]": ["a", "b"],
  });
  expect(values).toStrictEqual({
    age: null,
    size: 7,
    page: 2,
    one: [1],
    none: [],
    boxed: true,
    address: { city: "Bonn", shared: false },
    phones: [{ number: "1" }],
    tags: ["a", "b"],
  });
});

test.each([
  v.object({ on: v.pipe(v.unknown(), v.transform(Boolean)) }),
  z.object({ on: z.unknown().transform(Boolean) }),
  z.object({ on: z.preprocess((sent) => sent !== undefined, z.boolean()) }),
  v.object({
    on: v.pipe(
      v.unknown(),
      v.transform((sent) => sent !== undefined),
      v.boolean(),
    ),
  }),
])("a checkbox that the app's own function reads may be missing: %#", async (schema) => {
  expect((await post(schema, {})).values).toStrictEqual({ on: false });
});

test("a date inside a union of objects is read for the option that was meant", async () => {
  const since = z.object({ range: z.object({ from: z.date() }) });
  const kinds = z.union([z.object({ filter: z.object({ q: z.string().optional() }) }), since]);
  const tagged = z.union([z.object({ is: z.literal("a"), by: kinds }), z.object({ is: z.literal("b") })]);
  const [sent, by] = ["2026-03-04", new Date("2026-03-04")].map((from) => ({ range: { from } }));
  expect((await post(z.object({ by: kinds }), { by: sent })).values).toStrictEqual({ by });
  expect((await post(tagged, { is: "a", by: sent })).values).toStrictEqual({ is: "a", by });
});

test.each([
  [z.string(), "5"],
  [z.uuid(), 5],
])("text beside such a date becomes a number only if the schema refuses it: %#", async (text, id) => {
  const meant = z.object({ on: z.date(), id: z.union([z.number(), text]) });
  const schema = z.object({ by: z.union([z.object({ other: z.string() }), meant]) });
  const { values } = await post(schema, { by: { on: "2026-03-04", id: "5" } });
  expect(values).toStrictEqual({ by: { on: new Date("2026-03-04"), id } });
});

test("an error names its place in the tree, and a NUL is refused at any depth", async () => {
  const schema = z.object({ by: z.record(z.string(), z.array(z.number())), free: z.unknown() });
  expect((await post(schema, { by: { "a.b": [1, true] }, free: { deep: ["\0"] } })).errors).toEqual({
    "by[a.b][1]": "This is not valid.",
    "free.deep[0]": "Remove the invisible NUL character from this text.",
  });
});
