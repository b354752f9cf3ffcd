import { type } from "arktype";
import fc from "fast-check";
import { form } from "koa-waymark";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../test/forms.ts";
import { inArkType, inValibot, inZod, specs, valuesOf, withWrongShape } from "../../test/random-schemas.ts";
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

  test("JSON that the schema accepts gives the validator's own output", async () => {
    const read = await serve();
    const cases = specs.chain((spec) => fc.tuple(fc.constant(spec), valuesOf(spec).map(JSON.stringify)));
    await fc.assert(
      fc.asyncProperty(cases, async ([spec, body]) => {
        const schema = toSchema(spec);
        const own = schema["~standard"].validate(JSON.parse(body));
        expect(own.issues).toBeUndefined();
        const sent = await read(schema, body);
        expect([sent.errors, sent.values]).toStrictEqual([[], own.value]);
      }),
      { numRuns: 200 },
    );
  });

  test("JSON of the wrong shape is refused", async () => {
    const read = await serve();
    const cases = specs.chain((spec) =>
      fc.tuple(fc.constant(spec), withWrongShape(spec).map(JSON.stringify)),
    );
    await fc.assert(
      fc.asyncProperty(cases, async ([spec, body]) => {
        const schema = toSchema(spec);
        fc.pre(schema["~standard"].validate(JSON.parse(body)).issues !== undefined);
        expect((await read(schema, body)).values).toBeUndefined();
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

test("an error names its place in the tree, and a NUL is refused at any depth", async () => {
  const schema = z.object({ by: z.record(z.string(), z.array(z.number())), free: z.unknown() });
  expect((await post(schema, { by: { "a.b": [1, true] }, free: { deep: ["\0"] } })).errors).toEqual({
    "by[a.b][1]": "This is not valid.",
    "free.deep[0]": "Remove the invisible NUL character from this text.",
  });
});
