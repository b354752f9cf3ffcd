import { expect, test } from "vitest";
import { createFormat } from "./format.ts";
import { compileMessage } from "./message.ts";

const newYork = createFormat("en-US", "America/New_York");

test.each([
  new Date("2026-12-17T23:59Z"),
  new Date("2026-12-18T00:00Z"),
  Date.UTC(2026, 11, 18),
  "2026-12-18T00:00:00.000Z",
  "2026-12-17T19:00-05:00",
  "2026-12-18 05:30:00.123456+0530",
  "2026-12-18 00:00:00+00",
])("the moment %o is on the 17th in New York", (value) => {
  expect(newYork.moment(value)).toBe("Dec 17, 2026");
  expect(newYork.moment(value, { weekday: "long", timeZone: undefined })).toBe("Thursday");
});

test("a moment can show its time, in another zone too", () => {
  const options = { timeStyle: "short", hourCycle: "h23" };
  expect(newYork.moment("2026-12-18T00:00Z", options)).toBe("19:00");
  expect(newYork.moment("2026-12-18T00:00Z", { ...options, timeZone: "Asia/Tokyo" })).toBe("09:00");
});

test.each(["Pacific/Pago_Pago", "Pacific/Kiritimati"])("a day is the same day in %s", (timeZone) => {
  const { day } = createFormat("en-US", timeZone);
  const given = ["2026-12-17", new Date("2026-12-17"), Date.UTC(2026, 11, 17), "2026-12-17T00:00:00.000Z"];
  expect(given.map((value) => day(value))).toEqual(Array(4).fill("Dec 17, 2026"));
  expect([day("2026-12", { month: "long" }), day(new Date("1950-01-01"))]).toEqual([
    "December",
    "Jan 1, 1950",
  ]);
});

test.each([
  new Date("2026-12-17T23:00Z"),
  "2026-12-17T19:00-05:00",
  "2026-02-31",
  "2026-13",
  "12/17/2026",
  null,
  new Date(NaN),
])("%o is no day", (value) =>
  expect(() => newYork.day(value)).toThrow(/format\.day\(\) takes ISO text .* use format\.moment/),
);

test("a day has no time to show", () => {
  expect(() => newYork.day("2026-12-17", { timeStyle: "short" })).toThrow("no options for a time or a zone");
});

test.each(["2026-12-17", "2026-12-17T19:00", "2026-02-31T10:00Z", "2026-12-17T25:00Z", "Dec 17", null, NaN])(
  "%o is no moment",
  (value) => expect(() => newYork.moment(value)).toThrow(/format\.moment\(\) takes a Date.* use format\.day/),
);

test("a message takes milliseconds for a moment and ISO text for a day, whatever the hour", () => {
  const due = compileMessage("due", "{on, date, long}", "en-US", newYork);
  expect([due({ on: Date.UTC(2026, 11, 18) }), due({ on: "2026-12-18" })]).toEqual([
    "December 17, 2026",
    "December 18, 2026",
  ]);
});
