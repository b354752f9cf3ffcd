import { DAY } from "../../messages/days.ts";
import { dateFormat } from "../../messages/intl.ts";

/** A day as a calendar counts it. The month is a number, or an English name where leap months move the numbers. */
export interface CalendarDay {
  readonly era: string | undefined;
  readonly year: number;
  readonly month: string;
  readonly day: number;
}

/** Those that `format.date()` can print with an era, which tells them from the locale's own. */
export const OTHER_CALENDARS = [
  "buddhist",
  "coptic",
  "ethiopic",
  "hebrew",
  "indian",
  "islamic",
  "islamic-civil",
  "islamic-tbla",
  "islamic-umalqura",
  "japanese",
  "persian",
  "roc",
];

/** Any time would do at which the day, the month and the hour have two digits and differ. */
export const SAMPLE = Date.UTC(2027, 10, 23, 16, 35, 47);

/** A time within each era whose name is read. */
export function erasOf(calendar: string): number[] {
  const earlier = calendar === "japanese" ? [2000, 1950, 1920, 1900] : [];
  return [SAMPLE, ...earlier.map((year) => Date.UTC(year, 0))];
}

export function calendarDay(calendar: string, time: number): CalendarDay {
  const options = { calendar, timeZone: "UTC", year: "numeric", month: "numeric", day: "numeric" } as const;
  const parts = dateFormat("en", options).formatToParts(time);
  const { era, year, month, day } = Object.fromEntries(parts.map(({ type, value }) => [type, value]));
  return { era, year: Number(year), month: month!, day: Number(day) };
}

/** A time within each month, of a leap year and of a common one. */
export function monthsOf(calendar: string): Map<string, number> {
  const months = new Map<string, number>();
  for (const [time, { month }] of monthEnds(calendar, SAMPLE, 26)) months.set(month, time);
  return months;
}

/** Midnight UTC of a day, or undefined if the calendar has no such day. `era` is one of `erasOf`. */
export function timeOfDay(
  calendar: string,
  era: number,
  year: number,
  month: string,
  day: number,
): number | undefined {
  if (calendar === "gregory") {
    const date = new Date(0);
    date.setUTCFullYear(year, Number(month) - 1, day);
    return date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
  }
  // `Intl` converts only to a calendar, so the day is sought among the months around an estimate.
  const known = calendarDay(calendar, era);
  const daysInYear = calendar.startsWith("islamic") ? 354.367 : 365.243;
  const latest = Math.floor(era / DAY + (year - known.year) * daysInYear + 450) * DAY;
  for (const [end, last] of monthEnds(calendar, latest, 32)) {
    if (last.month !== month || day < 1 || day > last.day) continue;
    const time = end - (last.day - day) * DAY;
    const found = calendarDay(calendar, time);
    if (found.year === year && found.era === known.era && found.day === day) return time;
  }
}

/** The given day, and then the last days of the months before it. */
export function* monthEnds(calendar: string, start: number, count: number): Generator<[number, CalendarDay]> {
  for (let i = 0, time = start; i < count; i++) {
    const day = calendarDay(calendar, time);
    yield [time, day];
    time -= day.day * DAY;
  }
}
