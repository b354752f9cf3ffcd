import { DAY, isDay, momentAt } from "../../messages/days.ts";
import { dateFormat } from "../../messages/intl.ts";
import { SAMPLE, timeOfDay } from "../dates/calendars.ts";
import { readerFor, yearsAway } from "../dates/readings.ts";
import { fold, type Found } from "../dates/rules.ts";
import { momentsAt, momentsIn, offsetAt } from "../dates/zones.ts";
import { Fault } from "../texts.ts";

/** What programs and date inputs send. `<input type="month">` sends no day. */
const ISO =
  /^(\d{4})-(\d\d)(?:-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([Zz]|[+-]\d\d(?::?\d\d)?)?)?)?$/;
const ISO_TIME = /^\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?$/;
const LONGEST = 200;

/**
 * A day alone is midnight UTC. A time without a zone is in `timeZone`. When the clocks go back, the first of the two
 * moments is meant, unless the form showed the second: `shown` has such moments as ISO text.
 */
export function readDate(
  typed: string,
  locale: string,
  timeZone: string | undefined,
  shown: readonly string[] = [],
): Date | Fault {
  return theOne(readingsOf(typed, locale), locale, (found) => {
    const day = dayOf(found, locale);
    if (day instanceof Fault) return day;
    if (found.hour === undefined) return new Date(day);
    const time = timeOf(found);
    if (time === undefined) return withExample("noSuchDate", locale);
    const { zone } = found;
    const moments = zone ? momentsIn(zone, day + time, locale, timeZone) : momentsAt(day + time, timeZone);
    const moment = moments.find((each) => shown.includes(new Date(each).toISOString())) ?? moments[0];
    return moment === undefined ? new Fault("timeZone") : momentAt(moment);
  });
}

/** Reads "2026-12-17", "17.12.2026" or "17 Dec 2026", and gives the first. */
export function readDay(typed: string, locale: string): string | Fault {
  const days = readingsOf(typed, locale).filter(({ hour, day }) => hour === undefined && day !== undefined);
  const read = theOne(days, locale, (found) => {
    const day = dayOf(found, locale);
    return day instanceof Fault ? day : new Date(day);
  });
  return read instanceof Fault ? read : toIso(read);
}

/** Reads "4:25 pm" or "16 h 25", and gives "16:25". Other text is left to the schema. */
export function readTime(typed: string, locale: string): string {
  const text = typed.trim();
  if (ISO_TIME.test(text) || text.length > LONGEST) return text;
  const times = new Set(
    readerFor(locale)
      .times(fold(text))
      .flatMap((found) => timeOf(found) ?? []),
  );
  const [time = DAY] = times;
  if (times.size > 1 || time === DAY) return typed;
  const hasSeconds = text.split(/\P{Nd}+/u).filter(Boolean).length > 2;
  return new Date(time).toISOString().slice(11, time % 1000 > 0 ? 23 : hasSeconds ? 19 : 16);
}

/** A date as an input of this type takes it. */
export function showDate(date: Date, type: string, timeZone: string | undefined): string {
  const time = date.getTime();
  if (Number.isNaN(time)) return "";
  const local = new Date(time + offsetAt(time, timeZone)).toISOString();
  if (type === "datetime-local") return local.replace(/(:00)?\.000Z$|Z$/, "");
  if (type === "month") return (isDay(date) ? date.toISOString() : local).slice(0, 7);
  return type === "date" && !isDay(date) ? local.slice(0, 10) : toIso(date);
}

/** Whether the zone's clocks showed this time once before, an hour or so earlier. */
export function isRepeatedTime(date: Date, timeZone: string | undefined): boolean {
  const time = date.getTime();
  return !Number.isNaN(time) && momentsAt(time + offsetAt(time, timeZone), timeZone)[0] !== time;
}

function readingsOf(typed: string, locale: string): Found[] {
  const text = typed.trim();
  const [, year, month, day, hour, minute, second, fraction, zone] = ISO.exec(text) ?? [];
  if (!year) {
    const folded = text.length > LONGEST ? "" : fold(text);
    // A minus before a number is no punctuation.
    return /^(?!-).*\d/.test(folded) ? readerFor(locale).dates(folded) : [];
  }
  const found: Found = {
    calendar: "gregory",
    year,
    month: `${Number(month)}`,
    ...(day && { day: Number(day) }),
  };
  if (hour)
    return [
      {
        ...found,
        hour: Number(hour),
        minute: Number(minute),
        second: Number(second ?? 0),
        fraction,
        zone: zone?.toLowerCase(),
      },
    ];
  // "2569-12-17" is not from a date input, if the locale's calendar has that year these days.
  const { calendar } = readerFor(locale);
  return calendar !== "gregory" && yearsAway(calendar, year) < 120 ? [{ ...found, calendar }] : [found];
}

/** The date that all the valid readings agree on. */
function theOne(
  readings: readonly Found[],
  locale: string,
  toDate: (found: Found) => Date | Fault,
): Date | Fault {
  // A reading that takes fewer words for a time zone has understood more, so its fault is the likelier cause.
  const results = readings.toSorted((a, b) => (a.zone?.length ?? 0) - (b.zone?.length ?? 0)).map(toDate);
  const [first, ...others] = results.filter((result) => result instanceof Date);
  if (!first) return results[0] ?? withExample("date", locale);
  const second = others.find((other) => other.getTime() !== first.getTime());
  return second ? new Fault("ambiguousDate", { first: toIso(first), second: toIso(second) }) : first;
}

/** Midnight UTC of the day. */
function dayOf(
  { calendar, era = SAMPLE, year, month, day = 1, weekday }: Found,
  locale: string,
): number | Fault {
  if (!isWholeYear(year!, calendar!, locale)) return new Fault("shortYear");
  const time = timeOfDay(calendar!, era, Number(year), month!, day);
  if (time === undefined || new Date(time).getUTCFullYear() > 9999) return withExample("noSuchDate", locale);
  if (weekday === undefined || weekday === new Date(time).getUTCDay()) return time;
  return new Fault("weekday", {
    weekday: dateFormat(locale, { weekday: "long", timeZone: "UTC" }).format(time),
  });
}

/** "26" may as well be 1926. Only a calendar whose era is young has years of fewer digits. */
function isWholeYear(year: string, calendar: string, locale: string): boolean {
  // Outside Chinese, the short style cuts Taiwan's year 115 to "15".
  if (calendar === "roc") return Number(year) >= 60 || locale.startsWith("zh");
  return calendar === "japanese" || year.length === 4;
}

/** Milliseconds since midnight. "24:00" is the end of the day. */
function timeOf({ hour = 0, minute = 0, second = 0, fraction = "", period }: Found): number | undefined {
  const meant = hour <= 12 ? [hour % 12, (hour % 12) + 12] : [hour];
  const [hours, other] = period ? meant.filter((each) => period.includes(each)) : [hour];
  if (hours === undefined || other !== undefined || minute > 59 || second > 59) return undefined;
  const time = ((hours * 60 + minute) * 60 + second) * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
  return time > DAY ? undefined : time;
}

function withExample(text: "date" | "noSuchDate", locale: string): Fault {
  const options = { timeZone: "UTC", year: "numeric", month: "2-digit", day: "2-digit" } as const;
  const format = dateFormat(locale, { ...options, calendar: "gregory", numberingSystem: "latn" });
  const example = format.format(Date.UTC(2030, 11, 31));
  // A few locales put the day between the year and the month, which cannot be told from what a date input sends.
  return new Fault(text, { example: /^2030\D+31/.test(example) ? "2030-12-31" : example });
}

function toIso(date: Date): string {
  return isDay(date) ? date.toISOString().slice(0, 10) : date.toISOString();
}
