import { dateFormat } from "../../messages/intl.ts";
import { Fault } from "../texts.ts";
import { tidyDigits } from "./numbers.ts";

const DAY = 86_400_000;
const GREGORIAN = { calendar: "gregory", numberingSystem: "latn", timeZone: "UTC" } as const;
const NUMERIC = { ...GREGORIAN, year: "numeric", month: "2-digit", day: "2-digit" } as const;
const WITH_TIME = /^(.+?),?[T ](\d\d?):(\d\d)(?::(\d\d)(\.\d{1,3})?\d*)? ?([ap]m)? ?(Z|[+-]\d\d:\d\d)?$/i;

/** A day alone is midnight UTC. A time without an offset is in `timeZone`. */
export function readDate(typed: string, locale: string, timeZone: string | undefined): Date | Fault {
  const text = tidyDigits(typed.slice(0, 100));
  const [, dayText = text, hour, minute, second = "00", fraction = "", half, offset] =
    WITH_TIME.exec(text) ?? [];
  // `<input type="month">` sends no day.
  const day = readDay(/^\d{4}-\d\d$/.test(dayText) ? `${dayText}-01` : dayText, locale);
  if (day instanceof Fault) return day;
  if (hour === undefined) return new Date(day);
  const hours = half && Number(hour) <= 12 ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  const time = Date.parse(
    `${day}T${pad(hours)}:${minute}:${second}${fraction}${offset?.toUpperCase() ?? "Z"}`,
  );
  if (Number.isNaN(time)) return fault("noSuchDate", locale);
  if (offset) return new Date(time);
  // When clocks go back, the first of the two is meant. In the hour that they skip, the time moves on.
  const [before, after] = [time - offsetAt(time - DAY, timeZone), time - offsetAt(time + DAY, timeZone)];
  return new Date([before, after].find((each) => each + offsetAt(each, timeZone) === time) ?? before);
}

/** Reads "2026-12-17", "17.12.2026" or "17 Dec 2026", and gives the first. */
export function readDay(typed: string, locale: string): string | Fault {
  const words = tidyDigits(typed.slice(0, 100)).replace(/(?<=\d)(st|nd|rd|th|er)\b/gi, "");
  const numbers: string[] = words.match(/\d+/g) ?? [];
  if (numbers.length === 2) {
    const month = monthIn(words, locale) ?? monthIn(words, "en");
    const [day, year] = numbers[0]!.length === 4 ? numbers.toReversed() : numbers;
    return month ? toDay(year!, `${month}`, day!, locale) : fault("date", locale);
  }
  if (numbers.length !== 3 || /[^\d ./,年月日년월일-]/.test(words)) return fault("date", locale);
  const [first, second, third] = numbers as [string, string, string];
  if (first.length === 4) return toDay(first, second, third, locale);

  const dayFirst = toDay(third, second, first, locale);
  const monthFirst = toDay(third, first, second, locale);
  const order = dateFormat(locale, NUMERIC).formatToParts(0)[0]!.type;
  // English without a region is written both ways, and a locale that starts with the year has no such order.
  if (locale !== "en" && order !== "year") return order === "day" ? dayFirst : monthFirst;
  if (dayFirst instanceof Fault) return monthFirst;
  if (monthFirst instanceof Fault || monthFirst === dayFirst) return dayFirst;
  return new Fault("ambiguousDate", { first: monthFirst, second: dayFirst });
}

/** A date as an input of this type takes it. */
export function showDate(date: Date, type: string, timeZone: string | undefined): string {
  const time = date.getTime();
  if (Number.isNaN(time)) return "";
  const isDay = time % DAY === 0;
  const local = new Date(time + offsetAt(time, timeZone)).toISOString();
  if (type === "datetime-local") return local.replace(/(:00)?\.000Z$|Z$/, "");
  if (type === "month") return (isDay ? date.toISOString() : local).slice(0, 7);
  if (isDay) return date.toISOString().slice(0, 10);
  return type === "date" ? local.slice(0, 10) : date.toISOString();
}

function toDay(year: string, month: string, day: string, locale: string): string | Fault {
  if (year.length === 2) return new Fault("shortYear");
  const text = `${year}-${pad(month)}-${pad(day)}`;
  return new Date(text).toJSON()?.slice(0, 10) === text ? text : fault("noSuchDate", locale);
}

/** The month, from 1, whose name alone starts with one of the words. */
function monthIn(text: string, locale: string): number | undefined {
  const format = dateFormat(locale, { ...GREGORIAN, month: "long", day: "numeric" });
  const names = Array.from({ length: 12 }, (_, i) =>
    fold(format.formatToParts(Date.UTC(2000, i)).find(({ type }) => type === "month")!.value),
  );
  const words = fold(text).match(/\p{L}{3,}/gu) ?? [];
  const found = names.filter((name) => words.some((word) => name.startsWith(word)));
  return found.length === 1 ? names.indexOf(found[0]!) + 1 : undefined;
}

function fold(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Milliseconds that the zone's clocks are ahead of UTC. */
function offsetAt(time: number, timeZone: string | undefined): number {
  const shown = dateFormat("en", { timeZone, timeZoneName: "longOffset" }).format(time);
  const [, sign = "+", hours = 0, minutes = 0, seconds = 0] =
    /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(shown) ?? [];
  return Number(`${sign}1000`) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

function fault(text: "date" | "noSuchDate", locale: string): Fault {
  return new Fault(text, { example: dateFormat(locale, NUMERIC).format(Date.UTC(2030, 11, 31)) });
}

function pad(number: string | number): string {
  return `${number}`.padStart(2, "0");
}
