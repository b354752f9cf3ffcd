import fc from "fast-check";
import { expect, test } from "vitest";
import { readDate, readDay, showDate } from "./dates.ts";

test.each([
  ["en-GB", " 3/4/2026 ", "2026-04-03T00:00"],
  ["en-US", "3/4/2026", "2026-03-04T00:00"],
  ["en", "13/4/2026", "2026-04-13T00:00"],
  ["en", "March 1st, 2026", "2026-03-01T00:00"],
  ["de", "1. marz 2026", "2026-03-01T00:00"],
  ["de", "2026-03", "2026-03-01T00:00"],
  ["de", "1.7.2026, 9:30", "2026-07-01T07:30"],
  ["en-US", "7/1/2026 12:30 am", "2026-06-30T22:30"],
  ["en", "2026-07-01T09:30:00-01:00", "2026-07-01T10:30"],
  ["en", "2026-03-29T02:30", "2026-03-29T01:30"],
  ["en", "2026-10-25T02:30", "2026-10-25T00:30"],
  ["en", "3/4/2026", "ambiguousDate"],
  ["de", "3.4.26", "shortYear"],
  ["de", "29.2.2026", "noSuchDate"],
  ["de", "2026-01-01T25:00", "noSuchDate"],
  ["en", "tomorrow", "date"],
])("in %s and Berlin, %j is %s", (locale, typed, expected) => {
  const read = readDate(typed, locale, "Europe/Berlin");
  expect(read.text ?? read.toISOString().slice(0, 16)).toBe(expected);
});

const dates = fc.date({ min: new Date("1900-01-01"), max: new Date("2100-01-01"), noInvalidDate: true });

test("a day is read as its locale writes it", () => {
  const locales = fc.constantFrom(
    "en-GB",
    "en-US",
    "de",
    "fr",
    "es",
    "pl",
    "nl",
    "sv",
    "tr",
    "uk",
    "ja",
    "ko",
    "ar-EG",
  );
  fc.assert(
    fc.property(locales, dates, fc.constantFrom("numeric", "short", "long"), (locale, date, month) => {
      const typed = date.toLocaleDateString(locale, {
        timeZone: "UTC",
        year: "numeric",
        month,
        day: "numeric",
      });
      expect(readDay(typed, locale), typed).toBe(date.toISOString().slice(0, 10));
    }),
    { numRuns: 1000 },
  );
});

test("a local time is shown as it was read", () => {
  fc.assert(
    fc.property(dates, fc.constantFrom("UTC", "Europe/Berlin", "America/St_Johns"), (date, zone) => {
      const shown = showDate(date, "datetime-local", zone);
      expect(showDate(readDate(shown, "en", zone), "datetime-local", zone)).toBe(shown);
    }),
  );
});
