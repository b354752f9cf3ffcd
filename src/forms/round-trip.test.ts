import fc from "fast-check";
import { form } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import * as v from "valibot";
import { expect, test } from "vitest";
import * as z from "zod";
import { PARSERS } from "../../test/forms.ts";
import { serveHandler } from "../../test/site.ts";
import EveryField from "../../test/views/forms/every-field.marko";

const schemaIn = (s, choice) =>
  s.object({
    text: s.string(),
    maybe: s.optional(s.string()),
    long: s.string(),
    unseen: s.string(),
    typed: s.number(),
    stepped: s.nullable(s.number()),
    big: s.bigint(),
    day: s.date(),
    moment: s.date(),
    ticked: s.boolean(),
    one: s.optional(s.string()),
    several: s.array(s.string()),
    rate: choice([0, 1.125, 1125]),
    boxes: s.array(s.string()),
    address: s.object({ city: s.string() }),
    rows: s.array(s.object({ count: s.number(), done: s.boolean() })),
    flags: s.array(s.boolean()),
  });

const pieces = [
  fc.string({ maxLength: 2 }),
  fc.constantFrom(..."éß猫😀ع\u00a0\u0301\t"),
  fc.constantFrom(...`<>&"' +%=`, "&amp;", "</textarea>"),
];
const textOf = (...units) => fc.array(fc.oneof(...units), { maxLength: 6 }).map((parts) => parts.join(""));
const line = textOf(...pieces);
const lines = textOf(...pieces, fc.constant("\n"));
const word = line.filter((text) => text.trim() !== "");
const number = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
  fc.integer({ min: -9999, max: 9999 }).map((n) => n / 1000),
);
const moment = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });

const cases = fc.uniqueArray(word, { minLength: 1, maxLength: 4 }).chain((words) =>
  fc.record({
    words: fc.constant(words),
    locale: fc.constantFrom("en", "de", "fr", "de-CH", "ar-EG"),
    parser: fc.constantFrom(...Object.keys(PARSERS)),
    values: fc.record({
      text: line,
      maybe: fc.option(word, { nil: undefined }),
      long: lines,
      unseen: lines,
      typed: number,
      stepped: fc.option(number),
      big: fc.bigInt(),
      day: moment.map((date) => new Date(date.toISOString().slice(0, 10))),
      moment,
      ticked: fc.boolean(),
      one: fc.constantFrom(undefined, ...words),
      several: fc.subarray(words),
      rate: fc.constantFrom(0, 1.125, 1125),
      boxes: fc.subarray(words),
      address: fc.record({ city: line }),
      rows: fc.array(fc.record({ count: number, done: fc.boolean() }), { maxLength: 12 }),
      flags: fc.array(fc.boolean(), { maxLength: 3 }),
    }),
  }),
);

test.each([
  ["Valibot", schemaIn(v, v.picklist)],
  ["Zod", schemaIn(z, z.literal)],
])(
  "a form that is rendered and sent unchanged gives the same values, also after a refusal (%s)",
  async (_, schema) => {
    const declared = form(schema);
    let given;
    let read;
    const { origin } = await serveHandler(
      async (ctx) => {
        const sent = ctx.method === "POST" && (await declared.read(ctx));
        if (sent) read.push(sent.values ?? sent.errors);
        await ctx.view(EveryField, {
          form: sent ? sent.reject("Again") : declared.filled(given.values),
          words: given.words,
          enctype: PARSERS[given.parser].enctype,
        });
      },
      {
        before: [(ctx, next) => PARSERS[given.parser].parse(ctx, next)],
        locale: () => given.locale,
        timeZone: "America/New_York",
      },
    );
    const agent = createAgent(origin);
    await fc.assert(
      fc.asyncProperty(cases, async (each) => {
        [given, read] = [each, []];
        await (await (await agent.get("/")).submit("form")).submit("form");
        expect(read).toEqual([each.values, each.values]);
      }),
      { numRuns: 100 },
    );
  },
);
