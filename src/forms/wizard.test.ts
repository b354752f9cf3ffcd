import { form } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { PARSERS } from "../../test/forms.ts";
import { serveHandler } from "../../test/site.ts";
import Steps from "../../test/views/forms/steps.marko";

const fields = {
  price: z.number().default(1.125),
  points: z.bigint(),
  at: z.date(),
  news: z.boolean().default(true),
  topics: z.array(z.enum(["a", "b"])),
  address: z.object({ city: z.string(), shared: z.boolean() }).nullable(),
  sizes: z.array(z.number()),
  items: z.array(z.object({ count: z.number(), gift: z.boolean() })),
};

const STORED = {
  points: 5n,
  // The second time that night at which Berlin's clocks show 02:30.
  at: new Date("2026-10-25T01:30Z"),
  news: false,
  topics: ["a", "b"],
  address: { city: "Bonn", shared: false },
  sizes: [1.125, 2],
  items: [
    { count: 1.125, gift: true },
    { count: 2, gift: false },
  ],
};

const steps = ["edit", "check"].map((step) => z.object({ step: z.literal(step), ...fields }));

describe.each([
  ["one object", z.object({ step: z.enum(["edit", "check"]), ...fields })],
  ["an object for each step", z.discriminatedUnion("step", steps)],
])("a wizard with %s", (_, schema) => {
  /** Changes the step a number of times, and then saves. `typed` is entered on the first page. */
  async function walk(stored, turns, typed = {}, { parse, enctype } = PARSERS["no parser"]) {
    const declared = form(schema);
    let sent;
    const handler = async (ctx) => {
      if (ctx.method === "POST") sent = await declared.read(ctx);
      await ctx.view(Steps, {
        form: sent ?? declared.filled(stored),
        step: (sent?.draft ?? stored).step,
        enctype,
      });
    };
    const { origin } = await serveHandler(handler, {
      before: [parse],
      locale: () => "de",
      timeZone: "Europe/Berlin",
    });
    let page = await createAgent(origin).get("/");
    for (let turn = 0; turn < turns; turn++)
      page = await page.submit("form", turn === 0 ? typed : {}, { button: "#other" });
    await page.submit("form");
    expect(sent.errors).toEqual([]);
    return { ...sent.values, step: undefined };
  }

  test.each(["edit", "check"].flatMap((step) => [0, 1, 2].map((turns) => [step, turns])))(
    "keeps stored values from the step %s through %i others",
    async (step, turns) => {
      expect(await walk({ ...STORED, step }, turns)).toEqual({ ...STORED, price: 1.125 });
      const empty = { ...STORED, topics: [], address: null, sizes: [], items: [] };
      expect(await walk({ ...empty, step }, turns)).toEqual({ ...empty, price: 1.125 });
    },
  );

  test.each(Object.entries(PARSERS))("keeps stored values behind %s", async (_, parser) => {
    expect(await walk({ ...STORED, step: "edit" }, 2, {}, parser)).toEqual({ ...STORED, price: 1.125 });
  });

  test("keeps the meaning of typed numbers in hidden fields", async () => {
    const typed = { price: "1.000", points: "1.000", "sizes[0]": "1.000" };
    expect(await walk({ ...STORED, step: "edit" }, 1, typed)).toMatchObject({
      price: 1000,
      points: 1000n,
      sizes: [1000, 2],
    });
  });
});
