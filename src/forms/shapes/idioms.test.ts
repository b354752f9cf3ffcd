import { type } from "arktype";
import * as v from "valibot";
import { expect, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../../test/forms.ts";

/** A validator that is known only by this JSON Schema, and accepts all. */
const described = (x) => ({
  "~standard": {
    version: 1,
    vendor: "other",
    validate: (value) => ({ value }),
    jsonSchema: { input: () => ({ type: "object", properties: { x }, required: ["x"] }) },
  },
});
const zod = (x) => z.object({ x });
const valibot = (x) => v.object({ x });
const ark = (x) => type({ x });
const unlessBlank = (value) => (value === "" ? undefined : value);
const asList = (value) => (typeof value === "string" ? value.split(",") : value);
const inCents = (value) => (typeof value === "string" ? Number(value) * 100 : value);
const number = { type: "number" };

test.each([
  [
    "a choice as the tag of a union",
    "x.kind=c&x.ref=7",
    { kind: "c", ref: 7 },
    [
      zod(
        z.discriminatedUnion("kind", [
          z.object({ kind: z.enum(["a", "b"]), ref: z.string() }),
          z.object({ kind: z.enum(["c", "d"]), ref: z.number() }),
        ]),
      ),
      valibot(
        v.variant("kind", [
          v.object({ kind: v.picklist(["a", "b"]), ref: v.string() }),
          v.object({ kind: v.picklist(["c", "d"]), ref: v.number() }),
        ]),
      ),
      ark(type({ kind: "'a'|'b'", ref: "string", on: "boolean" }).or({ kind: "'c'|'d'", ref: "number" })),
    ],
  ],
  [
    "objects without a tag",
    "x.n=abc",
    { n: "abc" },
    [zod(z.union([z.strictObject({ n: z.number(), on: z.boolean() }), z.strictObject({ n: z.string() })]))],
  ],
  [
    "a function before a number",
    "x=1,234",
    1234,
    [
      zod(z.preprocess(unlessBlank, z.number().optional())),
      valibot(v.pipe(v.unknown(), v.transform(unlessBlank), v.number())),
    ],
  ],
  [
    "a function before an object",
    "x.n=1",
    { n: 1, on: false },
    [zod(z.preprocess((x) => x, z.object({ n: z.number(), on: z.boolean() })))],
  ],
  [
    "a function that reads the text itself",
    "x=on",
    true,
    [zod(z.preprocess((x) => x === "on", z.boolean()))],
  ],
  [
    "a value for what is wrong",
    "x=1,5",
    1,
    [zod(z.number().catch(1)), zod(z.coerce.number().catch(1)), valibot(v.fallback(v.number(), 1))],
  ],
  [
    "a record of known keys",
    "x[read]=on",
    { read: true, write: false },
    [zod(z.record(z.enum(["read", "write"]), z.boolean()))],
  ],
  [
    "a record of possible keys",
    "x[read]=on",
    { read: true },
    [
      zod(z.partialRecord(z.enum(["read", "write"]), z.boolean())),
      valibot(v.record(v.picklist(["read", "write"]), v.boolean())),
    ],
  ],
  [
    "the rest of a tuple",
    "x=a&x=1&x=2",
    ["a", 1, 2],
    [
      zod(z.tuple([z.string()], z.number())),
      valibot(v.tupleWithRest([v.string()], v.number())),
      ark(["string", "...", "number[]"]),
    ],
  ],
  [
    "further keys of one type",
    "x.a=1&x.b=2",
    { a: "1", b: 2 },
    [
      zod(z.object({ a: z.string() }).catchall(z.number())),
      valibot(v.objectWithRest({ a: v.string() }, v.number())),
      described({ properties: { a: { type: "string" } }, patternProperties: { "^b": number } }),
    ],
  ],
  [
    "both sides of an intersection",
    "x.p.a=1&x.p.b=2",
    { p: { a: 1, b: 2 } },
    [
      zod(
        z
          .object({ p: z.object({ a: z.number().optional() }) })
          .and(z.object({ p: z.object({ b: z.number() }) })),
      ),
      valibot(
        v.intersect([
          v.object({ p: v.object({ a: v.number() }) }),
          v.object({ p: v.object({ b: v.number() }) }),
        ]),
      ),
      described({
        properties: { p: { properties: { a: number } } },
        anyOf: [{ properties: { p: { properties: { b: number } } } }],
      }),
    ],
  ],
  [
    "a part that says nothing",
    "x.a=1&x.b=2",
    { a: 1, b: "2" },
    [
      zod(z.object({ a: z.number() }).and(z.custom((x) => "b" in x).transform(({ b }) => ({ b })))),
      described({ properties: { a: number }, if: {} }),
    ],
  ],
  [
    "an object that names no keys",
    "x.a=1",
    { a: "1" },
    [zod(z.looseObject({})), valibot(v.looseObject({})), ark("object")],
  ],
  [
    "an instance of Date",
    "x=2026-03-04",
    new Date("2026-03-04"),
    [zod(z.instanceof(Date)), valibot(v.instance(Date)), ark("Date")],
  ],
  [
    "a time that needs the seconds which a time input leaves out",
    "x=10:00",
    "10:00:00",
    [valibot(v.pipe(v.string(), v.isoTimeSecond())), zod(z.iso.time({ precision: 0 }))],
  ],
  [
    "blank text after a hidden field of the same name",
    "x=a&x=",
    undefined,
    [zod(z.string().optional()), valibot(v.optional(v.pipe(v.string(), v.email())))],
  ],
  ["a bigint", "x=12", 12n, [ark("bigint")]],
  [
    "undefined under a key that is needed",
    "x=",
    undefined,
    [
      valibot(v.undefinedable(v.number())),
      zod(z.union([z.number(), z.undefined()])),
      ark("number|undefined"),
    ],
  ],
])("%s", async (_, body, expected, schemas) => {
  for (const schema of schemas) {
    const { errors, values } = await (await serveForm(schema)).send(body);
    expect([errors, values?.x]).toStrictEqual([{}, expected]);
  }
});

test.each([
  ["missing text that is coerced", "", z.coerce.string()],
  ["more items than a tuple has", "x=a&x=b", z.tuple([z.string()])],
  ["a list that the app's function made", "x=a,b", z.preprocess(asList, z.array(z.string().min(2)))],
  ["a number that the app's function made", "x=6", z.preprocess(inCents, z.number().max(500))],
  ["a NUL, even with a value for what is wrong", "x=%00", z.string().catch("")],
])("%s is refused", async (_, body, x) => {
  expect((await (await serveForm(zod(x))).send(body)).status).toBe(422);
});

test("a file in ArkType raises the limit as it does elsewhere", async () => {
  const body = new FormData();
  body.append("x", new File(["x".repeat(2e6)], "photo.jpg"));
  const { values } = await (await serveForm(ark(type("File").narrow((file) => file.size > 0)))).send(body);
  expect(values.x.size).toBe(2e6);
});
