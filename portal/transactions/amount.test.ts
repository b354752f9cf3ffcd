import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAmount } from "./amount.ts";
import { MAX_AMOUNT_CENTS } from "./limits.ts";

const outcome = (typed, locale) => {
  const result = parseAmount(typed, locale);
  return result.ok ? result.cents : result.cause;
};

test.each([
  [" 12.5 ", 1250, "decimal-mark"],
  ["12,5", "decimal-mark", 1250],
  ["1,234.50", 123_450, "decimal-mark"],
  ["1.234,50", "decimal-mark", 123_450],
  ["1.234", "ambiguous", 123_400],
  ["1,234", 123_400, "ambiguous"],
  ["0,123", "decimal-mark", "too-many-decimals"],
  ["1.2345", "too-many-decimals", "decimal-mark"],
  ["1 234,50", "decimal-mark", 123_450],
  ["1\u202f234.50", 123_450, "decimal-mark"],
  [".5", 50, "decimal-mark"],
  ["１２．５", 1250, "decimal-mark"],
  ["1,000,000.01", "too-large", "decimal-mark"],
  ["0.00", "zero", "decimal-mark"],
])("%j is %j in English and %j in German", (typed, english, german) => {
  expect([outcome(typed, "en"), outcome(typed, "de")]).toEqual([english, german]);
});

test.each([
  [
    2000,
    [
      "20",
      "€20",
      "20\u00a0€",
      "EUR 20",
      "20 Euro",
      "20 euros",
      "20,-",
      "20.–",
      "20,- €",
      "+20",
      "+ €20",
      "020",
      "２０",
    ],
  ],
  [123_400, ["1234", "1 234", "1\u00a0234", "1’234"]],
  ["empty", ["", " \u00a0"]],
  ["zero", ["0"]],
  ["negative", ["-5", "−5", "€-5", "-€5", "5-", "(5)"]],
  ["exponent", ["1e3", "1.5E+3"]],
  ["other-currency", ["$20", "20 CHF"]],
  ["grouping", ["1 2", "1,23,456", "1..2"]],
  ["too-large", ["1000001", "9".repeat(30), "9".repeat(400)]],
  ["not-a-number", ["€", ".", "ten", "0x10", "Infinity", "2²", "½", "5k", "1+1", "5\0", "1€50"]],
])("%j in both languages: %j", (expected, spellings) => {
  for (const typed of spellings)
    expect([outcome(typed, "en"), outcome(typed, "de")], typed).toEqual([expected, expected]);
});

test("a refusal carries the values for its message", () => {
  expect(parseAmount("12.5", "de").values).toEqual({ decimal: ",", group: ".", maxCents: MAX_AMOUNT_CENTS });
});

test("an amount as shown is read back in its own language, and never misread in the other", () => {
  const locales = fc.constantFrom(["en", "de"], ["de", "en"]);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: MAX_AMOUNT_CENTS }), locales, (cents, [own, other]) => {
      const shown = new Intl.NumberFormat(own, { style: "currency", currency: "EUR" }).format(cents / 100);
      expect([outcome(shown, own), outcome(shown, other)]).toEqual([cents, "decimal-mark"]);
    }),
  );
});
