import { request } from "node:http";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { bodyParser } from "@koa/bodyparser";
import { koaBody } from "koa-body";
import { form } from "koa-waymark";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import * as mini from "zod/mini";
import { serveForm } from "../../test/forms.ts";
import { codeOf, serveHandler } from "../../test/site.ts";

/** The same validator, known only by what the standard offers. */
const masked = ({ "~standard": { validate, jsonSchema } }, keepsJsonSchema) => ({
  "~standard": {
    version: 1,
    vendor: "other",
    validate,
    jsonSchema: keepsJsonSchema ? jsonSchema : undefined,
  },
});

const inValibot = v.object({
  name: v.string(),
  age: v.pipe(v.number(), v.minValue(18, "Too young")),
  nick: v.optional(v.pipe(v.string(), v.minLength(3, "Too short"))),
  agreed: v.boolean(),
  tags: v.array(v.string()),
  address: v.object({ floor: v.optional(v.number()) }),
  phones: v.array(v.object({ number: v.string(), main: v.boolean() })),
});
const withZod = (z, min, minLength) =>
  z.object({
    name: z.string(),
    age: z.number().check(min(18, "Too young")),
    nick: z.optional(z.string().check(minLength(3, "Too short"))),
    agreed: z.boolean(),
    tags: z.array(z.string()),
    address: z.object({ floor: z.optional(z.number()) }),
    phones: z.array(z.object({ number: z.string(), main: z.boolean() })),
  });
const inZod = withZod(z, z.gte, z.minLength);

function multipart(...pairs) {
  const body = new FormData();
  for (const pair of pairs) body.append(...pair);
  return body;
}

describe.each([
  ["Valibot", inValibot],
  ["Zod", inZod],
  ["Zod Mini", withZod(mini, mini.gte, mini.minLength)],
  ["a validator with Standard JSON Schema", masked(inZod, true)],
  ["a validator that tells nothing, in Zod's words", masked(inZod)],
  ["a validator that tells nothing, in Valibot's words", masked(inValibot)],
])("%s", (_, schema) => {
  test("a hand-written post gets the schema's types", async () => {
    const { send } = await serveForm(schema);
    const body =
      "name=007&age=+1,234+&nick=&agreed=on&tags=1&address.floor=3&phones[7].number=2&phones[3][number]=1&phones[3].main=true&role=admin";
    expect((await send(body)).values).toStrictEqual({
      name: "007",
      age: 1234,
      agreed: true,
      tags: ["1"],
      address: { floor: 3 },
      phones: [
        { number: "1", main: true },
        { number: "2", main: false },
      ],
    });
  });

  test("what a browser leaves out is false or empty", async () => {
    const { send } = await serveForm(schema);
    const empty = { name: "", age: 18, agreed: false, tags: [], address: {}, phones: [] };
    expect((await send("name=&age=18")).values).toStrictEqual(empty);
  });

  test("an error is that of the field's own type", async () => {
    const { send } = await serveForm(schema);
    const { status, errors } = await send("name=A&age=5&nick=12");
    expect([status, errors]).toEqual([422, { age: "Too young", nick: "Too short" }]);
  });
});

describe("types", () => {
  const day = new Date("2026-03-04");
  test.each([
    ["date", v.date(), z.date(), "x=4+March+2026", day],
    ["ISO day", v.pipe(v.string(), v.isoDate()), z.iso.date(), "x=4+March+2026", "2026-03-04"],
    ["bigint", v.bigint(), z.bigint(), "x=9,007,199,254,740,993", 9007199254740993n],
    ["number choice", v.picklist([1, 2]), z.literal([1, 2]), "x=2", 2],
    ["default", v.optional(v.number(), 5), z.number().default(5), "x=", 5],
    ["unticked default", v.optional(v.boolean(), true), z.boolean().default(true), "", false],
    ["hidden before checkbox", v.boolean(), z.boolean(), "x=false&x=true", true],
    ["nullable", v.nullable(v.number()), z.number().nullable(), "x=", null],
    ["transform", v.pipe(v.string(), v.transform(Number)), z.string().transform(Number), "x=0x10", 16],
    [
      "union",
      v.array(v.union([v.number(), v.literal("all")])),
      z.array(z.union([z.number(), z.literal("all")])),
      "x[]=all&x[]=&x[]=3",
      ["all", 3],
    ],
    ["tuple", v.tuple([v.string(), v.number()]), z.tuple([z.string(), z.number()]), "x=1&x=2", ["1", 2]],
    [
      "record",
      v.record(v.string(), v.number()),
      z.record(z.string(), z.number()),
      "x.a=1&x[__proto__]=2",
      { a: 1 },
    ],
    [
      "blank optional object",
      v.optional(v.object({ a: v.number() })),
      z.object({ a: z.number() }).optional(),
      "x.a=",
      undefined,
    ],
    [
      "strict object",
      v.strictObject({ a: v.string() }),
      z.strictObject({ a: z.string() }),
      "x.a=1&x.b=2",
      { a: "1" },
    ],
    [
      "loose object",
      v.looseObject({ a: v.string() }),
      z.looseObject({ a: z.string() }),
      "x.a=1&x.b=2",
      { a: "1" },
    ],
    [
      "variant",
      v.variant("by", [
        v.object({ by: v.literal("card"), n: v.string() }),
        v.object({ by: v.literal("cash"), n: v.number() }),
      ]),
      z.discriminatedUnion("by", [
        z.object({ by: z.literal("card"), n: z.string() }),
        z.object({ by: z.literal("cash"), n: z.number() }),
      ]),
      "x.by=cash&x.n=1",
      { by: "cash", n: 1 },
    ],
    [
      "intersection",
      v.intersect([v.object({ a: v.number() }), v.object({ b: v.boolean() })]),
      z.object({ a: z.number() }).and(z.object({ b: z.boolean() })),
      "x.a=1",
      { a: 1, b: false },
    ],
    ["line ends", v.string(), z.string(), "x=%0D%0Aa%0Db+100%", "\na\nb 100%"],
  ])("%s", async (_, valibot, zod, body, expected) => {
    for (const schema of [v.object({ x: valibot }), z.object({ x: zod })]) {
      const { status, values } = await (await serveForm(schema)).send(body);
      expect([status, values?.x]).toStrictEqual([200, expected]);
    }
  });

  test("a field that takes any type is not slipped past its rule", async () => {
    const long = z.object({ x: z.preprocess(String, z.string().min(5, "Short")) });
    const trimmed = z.object({ x: z.preprocess((text) => text.trim(), z.string().min(5, "Short")) });
    for (const schema of [long, masked(long), trimmed, masked(trimmed)])
      expect((await (await serveForm(schema)).send("x=no")).errors).toEqual({ x: "Short" });
  });

  test("a schema may hold itself", async () => {
    const tree = z.object({
      n: z.number(),
      get kids() {
        return z.array(tree);
      },
    });
    for (const schema of [tree, masked(tree, true)]) {
      const { send } = await serveForm(schema);
      expect((await send("n=1&kids[0].n=2")).values).toEqual({ n: 1, kids: [{ n: 2, kids: [] }] });
    }
  });

  test("files keep their name, type and bytes, and an empty file input is absent", async () => {
    const { send } = await serveForm(
      z.object({ all: z.array(z.file()), none: z.file().optional(), n: z.number() }),
    );
    const file = new File([new Uint8Array([0, 255, 13, 10])], "é 猫.bin", { type: "image/png" });
    const { values } = await send(
      multipart(["all", file], ["all", new File([], "empty.txt")], ["none", new File([], "")], ["n", "2"]),
    );
    expect(Object.keys(values)).toEqual(["all", "n"]);
    expect(values.all.map(({ name }) => name)).toEqual(["é 猫.bin", "empty.txt"]);
    expect([values.all[0].type, ...(await values.all[0].bytes())]).toEqual(["image/png", 0, 255, 13, 10]);
  });

  test("German 1.234 is only read when the form says how it is spelled", async () => {
    const { send } = await serveForm(v.object({ x: v.number() }));
    const german = (body) => send(body, { "Accept-Language": "de" });
    expect((await german("x=1.234")).errors.x).toBe("This could mean 1234 or 1,234. Write one of those.");
    expect((await german("x=1.234&waymark-locale:x=de")).values.x).toBe(1234);
    expect((await german("x=1.234&waymark-locale:x=en")).values.x).toBe(1.234);
  });
});

describe("errors", () => {
  test.each([
    [v.number(), z.number(), "x=", "Fill in this field."],
    [v.pipe(v.string(), v.nonEmpty(), v.email()), z.email().min(1), "x=", "Fill in this field."],
    [v.literal(true), z.literal(true), "", "Tick this box to go on."],
    [v.picklist(["a"]), z.enum(["a"]), "x=b", "Choose one of the options."],
    [v.pipe(v.array(v.string()), v.nonEmpty()), z.array(z.string()).min(1), "", "Choose one of the options."],
    [v.file(), z.file(), "", "Choose a file."],
    [v.pipe(v.string(), v.regex(/\d/)), z.string().regex(/\d/), "x=secret", "This is not valid."],
    [v.pipe(v.string(), v.maxLength(1)), z.string().max(1), "x=ab", "Use at most 1 character."],
    [v.pipe(v.number(), v.integer()), z.int(), "x=1.5", "Enter a whole number."],
    [v.pipe(v.number(), v.maxValue(1000)), z.number().max(1000), "x=1001", "Enter 1,000 or less."],
    [
      v.pipe(v.date(), v.minValue(new Date("2026-01-02"))),
      z.date().min(new Date("2026-01-02")),
      "x=2020-01-01",
      "Enter January 2, 2026 or later.",
    ],
    [v.string(), z.string(), "x=a%00", "Remove the invisible NUL character from this text."],
    [v.number("It's {ours}"), z.number("It's {ours}"), "x=", "It's {ours}"],
  ])("rule %#", async (valibot, zod, body, message) => {
    for (const schema of [v.object({ x: valibot }), z.object({ x: zod })]) {
      const { send } = await serveForm(schema, { timeZone: "America/New_York" });
      expect((await send(body)).errors).toEqual({ x: message });
    }
  });

  test("keys are translated with the rule's limits, Waymark's own too", async () => {
    const messages = { en: {}, de: { short: "Mindestens {min}", "waymark.form.required": "Fehlt" } };
    const { send } = await serveForm(
      v.object({ a: v.pipe(v.string(), v.minLength(3, "short")), b: v.number() }),
      { messages },
    );
    expect((await send("a=x", { "Accept-Language": "de" })).errors).toEqual({
      a: "Mindestens 3",
      b: "Fehlt",
    });
  });

  test("an error names the index that was sent, and a check of the whole form names none", async () => {
    const rows = z.object({
      rows: z.array(z.object({ n: z.number().max(1, "Big") })),
      tags: z.array(z.string().max(1, "Long")),
    });
    const { send } = await serveForm(rows.refine(async ({ tags }) => tags.length > 0, "Whole"));
    expect((await send("rows[0].n=&rows[4].n=2&tags=a&tags=bb")).errors).toEqual({
      "rows[4].n": "Big",
      tags: "Long",
    });
    expect((await send("")).errors).toEqual({ "": "Whole" });
  });

  test("a handler's own errors give 422, and JSON holds nothing that was typed", async () => {
    const signIn = form(v.object({ password: v.string() }));
    const { request } = await serveHandler(
      async (ctx) => {
        const sent = (await signIn.read(ctx)).reject("wrong").reject("password", "Again");
        await ctx.view("none", { form: sent }, { expose: ["form"] });
      },
      { messages: { en: { wrong: "Wrong" } } },
    );
    const response = await request("/", {
      method: "POST",
      body: new URLSearchParams("password=x"),
      headers: { Accept: "application/json" },
    });
    expect(response.status).toBe(422);
    expect(await response.json()).toEqual({
      form: {
        errors: [
          { field: "", message: "Wrong" },
          { field: "password", message: "Again" },
        ],
      },
    });
  });

  test("set-up mistakes are refused", () => {
    const mistakes = [
      [{}],
      [v.string()],
      [inZod, { limits: { byte: 1 } }],
      [inZod, { limits: { bytes: "1mb" } }],
    ];
    for (const given of mistakes) expect(codeOf(() => form(...given))).toBe("invalid-form");
  });
});

describe("requests", () => {
  const schema = v.object({
    n: v.number(),
    rows: v.array(v.object({ a: v.string() })),
    file: v.optional(v.file()),
  });

  test("a GET form is read from the query, and has no errors before it is sent", async () => {
    const { send } = await serveForm(schema);
    const get = (path) => send(undefined, { method: "GET", path });
    expect((await get("/?n=1")).values).toEqual({ n: 1, rows: [] });
    expect(await get("/?utm=1")).toMatchObject({ status: 200, values: undefined });
    expect((await get("/?n=x")).status).toBe(422);
  });

  test("the query counts for a DELETE, as htmx sends it, and not for a POST", async () => {
    const { send } = await serveForm(schema);
    expect((await send(undefined, { method: "DELETE", path: "/?n=1" })).status).toBe(200);
    expect((await send("", { path: "/?n=1" })).status).toBe(422);
  });

  test.each([
    ["no parser", []],
    ["@koa/bodyparser", [bodyParser()]],
    ["koa-body", [koaBody({ multipart: true })]],
  ])("each kind of body binds behind %s", async (_, before) => {
    const { send } = await serveForm(schema, { before });
    const values = { n: 1, rows: [{ a: "é" }] };
    expect((await send("n=1&rows[30].a=é")).values).toEqual(values);
    expect((await send(JSON.stringify(values), { "Content-Type": "application/json" })).values).toEqual(
      values,
    );
    const { file, ...rest } = (
      await send(multipart(["n", "1"], ["rows[0].a", "é"], ["file", new File(["hi"], "a.txt")]))
    ).values;
    expect([rest, file.name, await file.text()]).toEqual([values, "a.txt", "hi"]);
  });

  test("a body that other middleware has thrown away is an error, not an empty form", async () => {
    const { send, errors } = await serveForm(schema, { before: [(ctx, next) => text(ctx.req).then(next)] });
    expect((await send("n=1")).status).toBe(500);
    expect(errors[0].code).toBe("body-consumed");
  });

  test("prototypes and huge indexes do no harm", async () => {
    for (const each of [schema, masked(schema)]) {
      const { send } = await serveForm(each);
      const { values } = await send(
        "n=1&__proto__.hit=1&constructor.prototype.hit=1&rows[99999999999999999999].a=x",
      );
      expect([values, {}.hit]).toEqual([{ n: 1, rows: [{ a: "x" }] }, undefined]);
    }
  });

  const broken = { "Content-Type": "multipart/form-data; boundary=b" };
  test.each([
    [200, "read", "n=1&a&b.c.d"],
    [413, "more than 3 fields", "n=1&a&b&c"],
    [413, "more than 3 fields", multipart(..."abcdef".split("").map((name) => [name, ""]))],
    [413, "The limit is 1,000 bytes", `n=${"1".repeat(999)}`],
    [400, "deeper than 3 levels", "a.b.c.d=1"],
    [400, "longer than 500", "a".repeat(501)],
    [400, "not UTF-8", "n=%E9"],
    [400, "multipart body is broken", '--b\r\nContent-Disposition: form-data; name="n"\r\n\r\n1', broken],
    [400, "multipart body is broken", "n=1", broken],
    [400, "multipart body is broken", "n=1", { "Content-Type": "multipart/form-data" }],
    [400, "not valid JSON", "{", { "Content-Type": "application/json" }],
    [415, "Send the form as", "n=1", { "Content-Type": "text/plain" }],
    [415, "not compressed", "n=1", { "Content-Encoding": "gzip" }],
  ])("%i: %s", async (status, message, body, headers = {}) => {
    const { send } = await serveForm(schema, { limits: { bytes: 1000, fields: 3, depth: 3 } });
    expect(await send(body, headers)).toMatchObject({ status, text: expect.stringContaining(message) });
  });

  test("a body without a length is refused before it ends", async () => {
    const { origin } = await serveForm(schema, { limits: { bytes: 10 } });
    const sending = request(origin, { method: "POST" });
    sending.write("n=123456789");
    const [response] = await once(sending, "response");
    expect([response.statusCode, await text(response)]).toEqual([413, expect.stringContaining("10 bytes")]);
    await once(sending.end(), "close");
  });
});

describe("checking one field", () => {
  test("it gives that field's errors, and never reaches the action", async () => {
    const declared = form(inZod);
    let actions = 0;
    const { request, errors } = await serveHandler(async (ctx) => {
      await declared.read(ctx);
      actions++;
    });
    const check = async (body) =>
      (await request("/?waymark-check=age", { method: "POST", body: new URLSearchParams(body) })).json();
    expect(await check("age=5&nick=x")).toEqual({ errors: ["Too young"] });
    expect(await check("name=A&age=18")).toEqual({ errors: [] });
    expect([actions, errors]).toEqual([0, []]);
  });
});
