import { BoundedCache } from "../../base/bounded-cache.ts";
import { dateFormat } from "../../messages/intl.ts";
import { calendarDay, OTHER_CALENDARS } from "./calendars.ts";
import { dayRule, eraNames } from "./day-rule.ts";
import { type Found, oneOf, readAll, type Rule, runsOf, sequence, where } from "./rules.ts";
import { type TimeRules, timeRules } from "./time-rule.ts";

/** Making one takes tens of milliseconds, so all the locales that `Intl` treats alike share it. */
const readers = new BoundedCache<string, Reader>(100);
const byLocale = new BoundedCache<string, Reader>(100);

export function readerFor(locale: string): Reader {
  return byLocale.ensure(locale, () => {
    const { locale: known, calendar } = dateFormat(locale).resolvedOptions();
    // English without a region is written in both orders, and so may be a language that `Intl` does not know.
    const isOrderKnown = known !== "en" && Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0;
    return readers.ensure(`${known} ${isOrderKnown}`, () => new Reader(known, calendar, isOrderKnown));
  });
}

/** Finds all the ways in which folded text is a date in one locale. Each part is made when it is first needed. */
export class Reader {
  readonly calendar: string;
  readonly #locale: string;
  readonly #isOrderKnown: boolean;
  readonly #days = new Map<string, Rule>();
  #times: TimeRules | undefined;
  #eras: [calendar: string, names: string[]][] | undefined;

  constructor(locale: string, calendar: string, isOrderKnown: boolean) {
    this.#locale = locale;
    this.calendar = calendar;
    this.#isOrderKnown = isOrderKnown;
  }

  /** A day, with or without a time. Those in the locale's calendar and the Gregorian one come before any other. */
  dates(text: string): Found[] {
    const usual = [...new Set([this.calendar, "gregory"])].flatMap((calendar) => this.#in(calendar, text));
    if (usual.length > 0) return this.calendar === "gregory" ? usual : inNearestCalendar(usual);
    return this.#calendarsNamedIn(text).flatMap((calendar) =>
      this.#in(calendar, text).filter(
        ({ era, year }) => (era !== undefined || calendar === "hebrew") && yearsAway(calendar, year!) < 300,
      ),
    );
  }

  times(text: string): Found[] {
    const { time, joint } = this.#timeRules;
    return readAll(
      sequence(
        joint,
        where(time, ({ zone }) => !zone),
        joint,
      ),
      text,
    );
  }

  get #timeRules(): TimeRules {
    return (this.#times ??= timeRules(this.#locale));
  }

  #in(calendar: string, text: string): Found[] {
    let day = this.#days.get(calendar);
    if (!day) this.#days.set(calendar, (day = dayRule(this.#locale, calendar, this.#isOrderKnown)));
    const alone = readAll(day, text);
    if (alone.length > 0) return alone;
    const { time, joint, mayComeFirst } = this.#timeRules;
    const orders = [sequence(day, joint, time), ...(mayComeFirst ? [sequence(time, joint, day)] : [])];
    return readAll(sequence(joint, oneOf(...orders), joint), text);
  }

  #calendarsNamedIn(text: string): string[] {
    if (!/\p{L}/u.test(text)) return [];
    this.#eras ??= OTHER_CALENDARS.map((calendar) => [
      calendar,
      eraNames(this.#locale, calendar).map(([name]) => runsOf(name).join("")),
    ]);
    const joined = runsOf(text).join("");
    // "3/4/2026 AM" is a morning, although three calendars call their era so.
    const isMorning = /^[^\p{L}]*a\.? ?m\.?$/u.test(text);
    if (isMorning) return [];
    const named = this.#eras
      .filter(([, eras]) => eras.some((era) => joined.includes(era)))
      .map(([each]) => each);
    // The Hebrew calendar is printed without its era, and is known by its years and the names of its months.
    return /\b5\d{3}\b/.test(text) ? [...new Set([...named, "hebrew"])] : named;
  }
}

/** How many years lie between a year of a calendar and today. */
export function yearsAway(calendar: string, year: string): number {
  return Math.abs(calendarDay(calendar, Date.now()).year - Number(year));
}

/** In Thailand 2569 and 2026 are the same year, and both are written. Neither means one that is five centuries away. */
function inNearestCalendar(readings: Found[]): Found[] {
  const distances = readings.map(({ calendar, year }) => yearsAway(calendar!, year!));
  const { calendar: nearest } = readings[distances.indexOf(Math.min(...distances))]!;
  return readings.filter(({ calendar }) => calendar === nearest);
}
