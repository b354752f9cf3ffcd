import { BoundedCache } from "../base/bounded-cache.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { isDay, ISO_DAY, readDay, readMoment } from "./days.ts";
import { dateFormat, numberFormat } from "./intl.ts";

/** `Intl` in the user's locale. */
export interface Format {
  /** `format.number(1234.5)` is "1,234.5" in English and "1.234,5" in German. */
  number(value: number | bigint, options?: Intl.NumberFormatOptions): string;
  /** Takes whole minor units, such as cents: `format.money(123450, "EUR")` is "€1,234.50". */
  money(minorUnits: number | bigint, currency: string, options?: Intl.NumberFormatOptions): string;
  /**
   * A day of the calendar, such as a birthday, which is the same in every time zone. Takes ISO text, or a Date at
   * midnight UTC, as a form gives it: `format.day("2026-12-17")` is "17 Dec 2026", or as the locale writes that.
   * @throws WaymarkError for a value with another time, which is on different days in different zones.
   */
  day(value: Date | number | string, options?: Intl.DateTimeFormatOptions): string;
  /**
   * A point in time, such as that of a booking, in the option `timeZone`. It shows the date, unless the options ask
   * for the time: in New York, `format.moment("2026-12-18T00:00Z")` is "Dec 17, 2026".
   * @throws WaymarkError for text without a time or without an offset, which names no one moment.
   */
  moment(value: Date | number | string, options?: Intl.DateTimeFormatOptions): string;
  /**
   * Takes ISO text without a time, and a Date at midnight UTC, for a day, and all else for a moment.
   * A moment can fall on midnight UTC too, so use `day` or `moment` where you know which you have.
   */
  date(value: Date | number | string, options?: Intl.DateTimeFormatOptions): string;
}

const A_DAY = 'ISO text such as "2026-12-17", or a Date at midnight UTC';
const A_MOMENT = 'a Date, milliseconds, or ISO text with a time and an offset such as "2026-12-17T16:25Z"';

/** It is shared by all requests in one locale, and keeps the formats that take no options at hand. */
export function createFormat(locale: string, timeZone: string | undefined): Format {
  const currencies = new BoundedCache<string, { format: Intl.NumberFormat; digits: number }>(50);
  let numbers: Intl.NumberFormat | undefined;
  let days: Intl.DateTimeFormat | undefined;
  let moments: Intl.DateTimeFormat | undefined;
  const showDay = (date: Date, options?: Intl.DateTimeFormatOptions): string =>
    (options
      ? dateFormat(locale, { ...options, timeZone: "UTC" })
      : (days ??= usualDateFormat(locale, "UTC"))
    ).format(date);
  const showMoment = (date: Date, options?: Intl.DateTimeFormatOptions): string =>
    (options
      ? dateFormat(locale, { timeZone, ...options })
      : (moments ??= usualDateFormat(locale, timeZone))
    ).format(date);
  return {
    number: (value, options) =>
      (options ? numberFormat(locale, options) : (numbers ??= numberFormat(locale))).format(value),
    money(minorUnits, currency, options) {
      if (typeof minorUnits === "number" ? !Number.isInteger(minorUnits) : minorUnits == null)
        throw refused("money", minorUnits, "whole minor units, such as 1250 for €12.50");
      const { format, digits } = currencies.ensure(currency, () => {
        const made = numberFormat(locale, { style: "currency", currency });
        return { format: made, digits: made.resolvedOptions().maximumFractionDigits! };
      });
      // As decimal text the amount stays exact, where a division would round large ones.
      const exact = `${BigInt(minorUnits)}e-${digits}` as Intl.StringNumericLiteral;
      return (options ? numberFormat(locale, { style: "currency", currency, ...options }) : format).format(
        exact,
      );
    },
    day(value, options) {
      const day = readDay(value);
      if (!day) throw refused("day", value, A_DAY, "For a point in time, use format.moment().");
      if (asksForMoment(options))
        throw refused("day", options, "no options for a time or a zone", "For those, use format.moment().");
      return showDay(day, options);
    },
    moment(value, options) {
      const moment = readMoment(value);
      if (!moment) throw refused("moment", value, A_MOMENT, "For a day of the calendar, use format.day().");
      return showMoment(moment, options && { ...options, timeZone: options.timeZone ?? timeZone });
    },
    date(value, options) {
      // `new Date(null)` would be the first of January 1970.
      const date = value instanceof Date ? value : new Date(value ?? NaN);
      if (Number.isNaN(date.getTime())) throw refused("date", value, "a Date, milliseconds or ISO text");
      const isShownAsDay =
        typeof value === "string"
          ? ISO_DAY.test(value)
          : value === date && isDay(date) && !asksForMoment(options);
      return isShownAsDay ? showDay(date, options) : showMoment(date, options);
    },
  };
}

/** The medium style, unless the locale writes that with half a year, which a form could not read back. */
function usualDateFormat(locale: string, timeZone: string | undefined): Intl.DateTimeFormat {
  const medium = dateFormat(locale, { dateStyle: "medium", timeZone });
  return /\p{Nd}{4}/u.test(medium.format(0))
    ? medium
    : dateFormat(locale, { year: "numeric", month: "short", day: "numeric", timeZone });
}

function asksForMoment(options: Intl.DateTimeFormatOptions | undefined): boolean {
  if (!options) return false;
  const { timeZone, timeStyle, hour, minute, second, dayPeriod, timeZoneName } = options;
  return (timeZone ?? timeStyle ?? hour ?? minute ?? second ?? dayPeriod ?? timeZoneName) !== undefined;
}

function refused(method: keyof Format, value: unknown, wanted: string, advice = ""): WaymarkError {
  const message = `format.${method}() takes ${wanted}, but got ${quote(value)}. ${advice}`;
  return new WaymarkError("invalid-option", message.trimEnd());
}
