import fc from "fast-check";
import { form } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import * as v from "valibot";
import { expect, test } from "vitest";
import * as z from "zod";
import { PARSERS, serveForm } from "../../test/forms.ts";
import { serveHandler } from "../../test/site.ts";
import Untouched from "../../test/views/forms/untouched.marko";

const schemaIn = (s, choice, withDefault) =>
  s.object({
    text: s.nullable(s.string()),
    long: withDefault(s.string(), "Default"),
    typed: s.nullable(s.number()),
    moment: s.nullable(s.date()),
    ticked: s.boolean(),
    unsure: s.nullable(s.boolean()),
    answer: s.optional(s.boolean()),
    lone: s.nullable(s.boolean()),
    rate: withDefault(s.nullable(choice([0, 1.125, 1125])), 0),
    one: s.nullable(s.string()),
    picked: s.optional(s.string()),
    boxes: s.nullable(s.array(s.string())),
    several: s.array(s.string()),
    address: s.nullable(s.object({ city: s.string(), kind: choice(["home", "work"]) })),
    rows: s.nullable(
      s.array(
        s.object({
          version: withDefault(s.number(), 1),
          kind: choice(["home", "work"]),
          count: withDefault(s.number(), 1.5),
          shown: withDefault(s.boolean(), true),
          tags: s.array(s.string()),
        }),
      ),
    ),
    tasks: s.array(s.object({ note: s.string(), done: s.boolean() })),
    flags: s.array(s.boolean()),
    grants: s.object({ "users.read": s.boolean() }),
  });

const ZONES = ["UTC", "Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe"];
const words = ["a", "b <c>", "1.234"];
const text = fc.constantFrom("", " ", "a", '"é" & <b>');
const number = fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000);
const kind = fc.constantFrom("home", "work");
const orNull = (arbitrary) => fc.option(arbitrary, { freq: 3 });
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 2 });
const moment = fc
  .tuple(
    fc.constantFrom(
      "2026-03-29T01:00Z",
      "2026-03-08T05:30Z",
      "2026-10-03T15:30Z",
      "2026-10-25T01:00Z",
      "2026-11-01T04:30Z",
      "2026-04-04T15:00Z",
    ),
    fc.integer({ min: -6, max: 6 }),
  )
  .map(([change, quarters]) => new Date(Date.parse(change) + quarters * 15 * 60_000));

const stored = {
  text: orNull(text),
  long: text,
  typed: orNull(number),
  moment: orNull(moment),
  ticked: fc.boolean(),
  unsure: orNull(fc.boolean()),
  answer: fc.constantFrom(true, false, undefined),
  lone: orNull(fc.boolean()),
  rate: fc.constantFrom(null, 0, 1.125, 1125),
  one: orNull(fc.constantFrom(...words)),
  picked: fc.constantFrom(undefined, ...words),
  boxes: orNull(fc.subarray(words)),
  several: fc.subarray(words),
  address: orNull(fc.record({ city: text, kind })),
  rows: orNull(
    few(
      fc.record({
        version: number,
        kind,
        count: number,
        shown: fc.boolean(),
        tags: few(fc.constantFrom(...words)),
      }),
    ),
  ),
  tasks: few(fc.record({ note: text, done: fc.boolean() })),
  flags: few(fc.boolean()),
  grants: fc.record({ "users.read": fc.boolean() }),
};

const cases = fc.record({
  values: fc.record(stored),
  off: fc.record(Object.fromEntries([...Object.keys(stored), "kind"].map((name) => [name, fc.boolean()]))),
  closed: fc.subarray(words),
  readonly: fc.boolean(),
  spare: fc.nat(2),
  locale: fc.constantFrom("en", "de", "fr", "de-CH", "ar-EG"),
  zone: fc.constantFrom(...ZONES),
  parser: fc.constantFrom(...Object.keys(PARSERS)),
});

/** A select for several sends its disabled options first. */
const sorted = (values) => ({ ...values, several: values.several?.toSorted() });

test.each([
  ["Valibot", schemaIn(v, v.picklist, v.optional)],
  ["Zod", schemaIn(z, z.literal, (schema, value) => schema.default(value))],
])(
  "disabled controls, nulls and spare rows change nothing, also after a refusal and a redraw (%s)",
  async (_, schema) => {
    const declared = form(schema);
    let given;
    let read;
    const handler = async (ctx) => {
      const sent = ctx.method === "POST" && (await declared.read(ctx));
      if (sent && !sent.redrawn) read.push(sent.valid ? sorted(sent.values) : sent.reject("Invalid").errors);
      const state = sent ? (sent.valid ? sent.reject("Again") : sent) : declared.filled(given.values);
      await ctx.view(Untouched, { ...given, words, form: state, enctype: PARSERS[given.parser].enctype });
    };
    const before = [(ctx, next) => PARSERS[given.parser].parse(ctx, next)];
    const agents = {};
    for (const timeZone of ZONES)
      agents[timeZone] = createAgent(
        (await serveHandler(handler, { before, locale: () => given.locale, timeZone })).origin,
      );

    await fc.assert(
      fc.asyncProperty(cases, async (each) => {
        [given, read] = [each, []];
        const refused = await (await agents[each.zone].get("/")).submit("form");
        const redrawn = await refused.submit("form", {}, { button: "#again" });
        await redrawn.submit("form");
        expect(read).toEqual([sorted(each.values), sorted(each.values)]);
      }),
      { numRuns: 80 },
    );
  },
);

test("a note alone sets nothing, so middleware that removes a field still protects it", async () => {
  const { send } = await serveForm(
    z.object({
      owner: z.string().nullish(),
      settings: z.object({ open: z.boolean() }).optional(),
      grants: z.record(z.string(), z.boolean().nullable()),
    }),
  );
  const notes = "waymark-blank:owner=null&waymark-blank:settings=kept&waymark-blank:grants[admin]=null";
  expect((await send(`${notes}&waymark-locked:owner=["Eve"]`)).values).toStrictEqual({ grants: {} });
});

test("what the user could not correct, or did not fill in, is left out if the schema refuses it", async () => {
  const { send } = await serveForm(
    z.object({ code: z.string().min(5).optional(), email: z.email().optional(), roles: z.array(z.string()) }),
  );
  const locked = "waymark-locked:code=text&code=old&waymark-locked:roles=option&roles=a&roles=a";
  expect((await send(`${locked}&waymark-blank:email=kept&email=`)).values).toStrictEqual({ roles: ["a"] });
  expect((await send("code=old")).status).toBe(422);
});
