import { BoundedCache } from "../../base/bounded-cache.ts";
import { DAY } from "../../messages/days.ts";
import { calendarDay, monthEnds, SAMPLE } from "./calendars.ts";
import { runsOf } from "./rules.ts";

export type Parts = readonly Intl.DateTimeFormatPart[];

const FIELDS = { year: "numeric", day: "numeric" } as const;

/** The ways to print a whole day. Between them they have every order and every word that `Intl` uses for one. */
export const DAY_STYLES: readonly Intl.DateTimeFormatOptions[] = [
  ...(["short", "medium", "long", "full"] as const).map((dateStyle) => ({ dateStyle })),
  ...(["numeric", "short", "long"] as const).flatMap((month) => [
    { ...FIELDS, month },
    { ...FIELDS, month, weekday: month === "long" ? month : ("short" as const) },
    { ...FIELDS, month, era: month === "long" ? month : ("short" as const) },
  ]),
  { ...FIELDS, month: "2-digit", day: "2-digit" },
];

const yearEnds = new BoundedCache<string, [time: number, year: number][]>(50);

/**
 * The formats of those styles whose parts can be asked for. A few of CLDR's patterns have the year of the week in
 * place of the year, and on those `formatToParts` aborts the whole process. They are not from the shared cache,
 * which they would push the app's own formats out of.
 */
export function formatsOf(
  locale: string,
  calendar: string,
  styles: readonly Intl.DateTimeFormatOptions[],
): Intl.DateTimeFormat[] {
  return styles.flatMap((style) => {
    const format = new Intl.DateTimeFormat(locale, { ...style, calendar, timeZone: "UTC" });
    return (style.year ?? style.dateStyle) && !printsYear(format, calendar) ? [] : format;
  });
}

/** Whether the year changes where the calendar's does, although that is in the middle of a week. */
function printsYear(format: Intl.DateTimeFormat, calendar: string): boolean {
  return yearEnds
    .ensure(calendar, () => aroundNewYear(calendar))
    .every(([time, year]) =>
      runsOf(format.format(time)).some((run) => [year, year % 100].includes(Number(run))),
    );
}

/** The last day of a year that ends on a Tuesday or a Wednesday, and the day after. */
function aroundNewYear(calendar: string): [time: number, year: number][] {
  const yearAt = (time: number): number => calendarDay(calendar, time).year;
  const [last] = monthEnds(calendar, SAMPLE, 400).find(
    ([time, { year }]) => [2, 3].includes(new Date(time).getUTCDay()) && yearAt(time + DAY) !== year,
  )!;
  return [last, last + DAY].map((time) => [time, yearAt(time)]);
}
