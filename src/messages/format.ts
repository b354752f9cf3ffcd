import { BoundedCache } from "../base/bounded-cache.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { isDay } from "./days.ts";
import { dateFormat, numberFormat } from "./intl.ts";

/** `Intl` in the user's locale. */
export interface Format {
  /** `format.number(1234.5)` is "1,234.5" in English and "1.234,5" in German. */
  number(value: number | bigint, options?: Intl.NumberFormatOptions): string;
  /** Takes whole minor units, such as cents: `format.money(123450, "EUR")` is "€1,234.50". */
  money(minorUnits: number | bigint, currency: string, options?: Intl.NumberFormatOptions): string;
  /**
   * Takes a Date, milliseconds or ISO text. By default "17 Dec 2026", or as the locale writes that.
   * ISO text without a time, and a Date at midnight UTC, are that day in every time zone.
   */
  date(value: Date | number | string, options?: Intl.DateTimeFormatOptions): string;
}

const ISO_DAY = /^\d{4}-\d\d(-\d\d)?$/;

/** It is shared by all requests in one locale, and keeps the formats that take no options at hand. */
export function createFormat(locale: string, timeZone: string | undefined): Format {
  const currencies = new BoundedCache<string, { format: Intl.NumberFormat; digits: number }>(50);
  let numbers: Intl.NumberFormat | undefined;
  let days: Intl.DateTimeFormat | undefined;
  let moments: Intl.DateTimeFormat | undefined;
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
    date(value, options) {
      // `new Date(null)` would be the first of January 1970.
      const date = value instanceof Date ? value : new Date(value ?? NaN);
      if (Number.isNaN(date.getTime())) throw refused("date", value, "a Date, milliseconds or ISO text");
      const isShownAsDay =
        typeof value === "string"
          ? ISO_DAY.test(value)
          : value === date && isDay(date) && !asksForMoment(options);
      if (options)
        return dateFormat(
          locale,
          isShownAsDay ? { ...options, timeZone: "UTC" } : { timeZone, ...options },
        ).format(date);
      if (isShownAsDay) return (days ??= usualDateFormat(locale, "UTC")).format(date);
      return (moments ??= usualDateFormat(locale, timeZone)).format(date);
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

function refused(method: keyof Format, value: unknown, wanted: string): WaymarkError {
  return new WaymarkError("invalid-option", `format.${method}() takes ${wanted}, but got ${quote(value)}.`);
}
