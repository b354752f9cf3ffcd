import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import * as z from "zod";
import { serveForm } from "../../../test/forms.ts";
import { createFormat } from "../../messages/format.ts";
import { readDate, readDay, readTime, showDate } from "./dates.ts";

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
  ["en-GB", "the 4th of Sept 2026 at 3 p.m.", "2026-09-04T13:00"],
  ["de", "Freitag, 4. September 2026 um 15:30 Uhr", "2026-09-04T13:30"],
  ["de", "Fri, 04 Sep 2026 15:30:00 GMT", "2026-09-04T15:30"],
  ["de", "25.10.2026 2:30 MEZ", "2026-10-25T01:30"],
  ["de", "31.12.2026 24:00", "2026-12-31T23:00"],
  ["en", "2026-09-04T10:00:00+0530", "2026-09-04T04:30"],
  ["en-US", "9/4/2026 10:00 -0500", "2026-09-04T15:00"],
  ["en-US", "2026年9月4日", "2026-09-04T00:00"],
  ["th", "4/9/2569", "2026-09-04T00:00"],
  ["th", "4/9/2026", "2026-09-04T00:00"],
  ["th", "2569-09-04", "2026-09-04T00:00"],
  ["th", "9999-12-31", "9999-12-31T00:00"],
  ["th", "29/2/2569", "noSuchDate"],
  ["fa", "۱۴۰۵/۶/۱۳", "2026-09-04T00:00"],
  ["fa", "1405/12/30", "noSuchDate"],
  ["ja", "令和元年5月1日", "2019-05-01T00:00"],
  ["ja", "平成31年5月1日", "noSuchDate"],
  ["en-US", "22 Elul 5786", "2026-09-04T00:00"],
  ["en-US", "Ramadan 15, 1447 AH", "ambiguousDate"],
  ["fi", "4 Mar 2026", "ambiguousDate"],
  ["fr", "4 jui 2026", "ambiguousDate"],
  ["en-GB", "Monday 4 September 2026", "weekday"],
  ["en-GB", "4 September 2026 15:30 EST", "timeZone"],
  ["en-GB", "4 September 2026 15:30 BST", "timeZone"],
  ["en-GB", "4 September 2026 15:30 am", "noSuchDate"],
  ["en-GB", "before 4 September 2026", "date"],
  ["en-GB", "4 September 2026 BC", "date"],
  ["en-GB", "4 September 2026?", "date"],
  ["en-GB", "4 September or October 2026", "date"],
  ["en-GB", "4/9/2026 10:00-12:00", "date"],
  ["en-GB", "4/9/2026/5", "date"],
  ["en-US", "9/4/2026 AM", "date"],
  ["en-GB", "10:11 2026", "date"],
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

test.each([
  ["en-US", "4:25 PM", "16:25"],
  ["en-US", "12 am", "00:00"],
  ["en-US", " 14:25:00 ", "14:25:00"],
  ["de", "9:05:30 Uhr", "09:05:30"],
  ["fr-CA", "16 h 25", "16:25"],
  ["ko", "오후 4시 25분", "16:25"],
  ["en-US", "4:25 PM EST", "4:25 PM EST"],
  ["en-US", "soon", "soon"],
])("in %s, the time %j gives %j", (locale, typed, expected) => {
  expect(readTime(typed, locale)).toBe(expected);
});

const LOCALES =
  `en-US en-GB en-CA en-IN de fr fr-CA es pt nl da fi hu lv lt pl cs bg ru el tr eu cy he ar-EG fa fa-AF
  hi bn ne th my vi mn ja ko zh zh-TW am`.split(/\s+/);
const ZONES = [
  "UTC",
  "Europe/Berlin",
  "America/St_Johns",
  "Asia/Kathmandu",
  "Australia/Lord_Howe",
  "Pacific/Honolulu",
];

const dayStyles = fc.oneof(
  fc.record({ dateStyle: fc.constantFrom("medium", "long", "full") }),
  fc.record({
    year: fc.constant("numeric"),
    month: fc.constantFrom("numeric", "2-digit", "short", "long"),
    day: fc.constant("numeric"),
    weekday: fc.constantFrom(undefined, "short", "long"),
  }),
);
const styles = dayStyles.chain((day) => {
  const times = day.dateStyle
    ? fc.record({ timeStyle: fc.constantFrom("short", "medium", "long", "full") })
    : fc.record({
        hour: fc.constant("numeric"),
        minute: fc.constant("2-digit"),
        hour12: fc.constantFrom(undefined, true),
        timeZoneName: fc.constantFrom(undefined, "short", "long", "longOffset"),
      });
  return fc.oneof(
    fc.constant(day),
    times.map((time) => ({ ...day, ...time })),
  );
});
const minutes = fc
  .integer({ min: Date.UTC(1990, 0) / 60_000, max: Date.UTC(2060, 0) / 60_000 })
  .map((minute) => new Date(minute * 60_000));

/** Prints a moment, or its day, and expects that back. Without its zone, a time in a repeated hour is the first. */
function expectReadBack(locale, zone, moment, options) {
  const format = createFormat(locale, zone);
  const date = options?.timeStyle || options?.hour ? moment : new Date(moment.toISOString().slice(0, 10));
  const printed = format.date(date, options);
  const read = readDate(printed, locale, zone, [date.toISOString()]);
  expect(read, printed).toEqual(date);
}

test("what format.date() prints is read back, in every style, script of digits and zone", () => {
  const digits = fc.constantFrom(undefined, undefined, "latn", "arab", "deva", "thai", "fullwide", "hanidec");
  const options = fc.option(
    fc.tuple(styles, digits).map(([style, numberingSystem]) => ({ ...style, numberingSystem })),
    { nil: undefined },
  );
  fc.assert(
    fc.property(fc.constantFrom(...LOCALES), fc.constantFrom(...ZONES), minutes, options, expectReadBack),
    {
      numRuns: 1500,
      seed: 1,
    },
  );
}, 60_000);

test("so is a date in another calendar", () => {
  const options = fc.record({
    calendar: fc.constantFrom("gregory", "buddhist", "persian", "japanese", "roc", "indian"),
    dateStyle: fc.constantFrom("medium", "long", "full"),
    timeStyle: fc.constantFrom(undefined, "short"),
  });
  const locales = fc.constantFrom("en-US", "de", "ja", "zh-TW", "th");
  fc.assert(fc.property(locales, fc.constantFrom(...ZONES), minutes, options, expectReadBack), {
    numRuns: 300,
    seed: 1,
  });
}, 60_000);

test("a word that is added to a date is never skipped", () => {
  const extras = fc.constantFrom("xyzzy", "approx", "вчера", "明日", "7777");
  fc.assert(
    fc.property(
      fc.constantFrom(...LOCALES),
      minutes,
      styles,
      extras,
      fc.nat(),
      (locale, date, style, extra, place) => {
        const words = createFormat(locale, "UTC").date(date, style).split(" ");
        const typed = words.toSpliced(place % (words.length + 1), 0, extra).join(" ");
        expect(readDate(typed, locale, "UTC"), typed).not.toBeInstanceOf(Date);
      },
    ),
    { numRuns: 500, seed: 1 },
  );
}, 60_000);

test.each([...LOCALES, "en", "ky", "ug", "xx"])("the example in an error is read in %s", (locale) => {
  expect(readDay(readDay("?", locale).values.example, locale)).toBe("2030-12-31");
});

test.each([
  ["Zod", z.object({ at: z.iso.time() })],
  ["Zod's string", z.object({ at: z.string().min(1).time() })],
  ["Valibot", v.object({ at: v.pipe(v.string(), v.isoTime()) })],
])("a time field of %s takes a time as it is typed", async (_, schema) => {
  const { send } = await serveForm(schema);
  expect((await send("at=4:25+pm")).values).toEqual({ at: "16:25" });
});

test("a day that Zod checks on a string is taken as it is typed", async () => {
  const { send } = await serveForm(z.object({ on: z.string().min(1).date() }));
  expect((await send("on=17+Dec+2026")).values).toEqual({ on: "2026-12-17" });
});
