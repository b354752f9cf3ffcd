import { type } from "arktype";
import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../../test/forms.ts";
import { readNumber } from "./numbers.ts";

test.each([
  ["en", " 12.5 ", 12.5],
  ["en", "+1,234.50", 1234.5],
  ["en", "−.5", -0.5],
  ["en", "１２", 12],
  ["en", "007", 7],
  ["en", "1e3", 1000],
  ["de", "12.5", 12.5],
  ["de", "1 234,5", 1234.5],
  ["en", "12,5", "decimalMark"],
  ["en", "1.234,5", "decimalMark"],
  ["en", "0,123", "decimalMark"],
  ["en", "1,2,3", "number"],
  ["en", "0x10", "number"],
  ["en", "Infinity", "number"],
  ["en", "1e999", "tooManyDigits"],
  ["en", "9007199254740993", "tooManyDigits"],
])("in %s, %j is %s", (locale, typed, expected) => {
  const read = readNumber(typed, locale, true);
  expect(read.text ?? read).toBe(expected);
});

test("a number is read as its locale writes it", () => {
  const locales = fc.constantFrom("en", "en-IN", "de", "de-CH", "fr", "es", "sv", "pl", "ar-EG", "fa", "bn");
  fc.assert(
    fc.property(locales, fc.integer(), (locale, cents) => {
      expect(readNumber((cents / 100).toLocaleString(locale), locale, true)).toBe(cents / 100);
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ["Zod", z.object({ count: z.number().int().min(0), price: z.number() })],
  ["Zod's int32", z.object({ count: z.int32(), price: z.float32() })],
  ["Valibot", v.object({ count: v.pipe(v.number(), v.integer()), price: v.number() })],
  ["Valibot's bigint", v.object({ count: v.bigint(), price: v.number() })],
  ["ArkType", type({ count: "number.integer", price: "number" })],
])("the error of a whole number shows no decimals, with %s", async (_, schema) => {
  const { send } = await serveForm(schema);
  const count = "Enter a whole number.";
  expect((await send("count=many&price=much")).errors).toEqual({
    count,
    price: "Enter a number, like 1234.5.",
  });
  expect((await send("count=12,5&price=1")).errors).toEqual({ count });
});
