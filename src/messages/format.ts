import { BoundedCache } from "../base/bounded-cache.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { dateFormat, numberFormat } from "./intl.ts";

/** `Intl` in the user's locale. */
export interface Format {
  /** `format.number(1234.5)` is "1,234.5" in English and "1.234,5" in German. */
  number(value: number | bigint, options?: Intl.NumberFormatOptions): string;
  /** Takes whole minor units, such as cents: `format.money(123450, "EUR")` is "€1,234.50". */
  money(minorUnits: number | bigint, currency: string, options?: Intl.NumberFormatOptions): string;
  /** Takes a Date, milliseconds or ISO text. By default "17 Dec 2026", or as the locale writes that. */
  date(value: Date | number | string, options?: Intl.DateTimeFormatOptions): string;
}

const minorDigits = new BoundedCache<string, number>(500);

export function createFormat(locale: string, timeZone: string | undefined): Format {
  return {
    number: (value, options) => numberFormat(locale, options).format(value),
    money(minorUnits, currency, options) {
      if (typeof minorUnits === "number" ? !Number.isInteger(minorUnits) : minorUnits == null)
        throw refused("money", minorUnits, "whole minor units, such as 1250 for €12.50");
      const plain = { style: "currency", currency } as const;
      const digits = minorDigits.ensure(
        currency,
        () => numberFormat(locale, plain).resolvedOptions().maximumFractionDigits!,
      );
      // As decimal text the amount stays exact, where a division would round large ones.
      const exact = `${BigInt(minorUnits)}e-${digits}` as Intl.StringNumericLiteral;
      return numberFormat(locale, { ...plain, ...options }).format(exact);
    },
    date(value, options = { dateStyle: "medium" }) {
      // A day without a time is parsed as midnight UTC, and must not slip to the day before.
      const isDay = typeof value === "string" && /^\d{4}-\d\d(-\d\d)?$/.test(value);
      const zoned = isDay ? { ...options, timeZone: "UTC" } : { timeZone, ...options };
      // `new Date(null)` would be the first of January 1970.
      const date = new Date(value ?? NaN);
      if (Number.isNaN(date.getTime())) throw refused("date", value, "a Date, milliseconds or ISO text");
      return dateFormat(locale, zoned).format(date);
    },
  };
}

function refused(method: keyof Format, value: unknown, wanted: string): WaymarkError {
  return new WaymarkError("invalid-option", `format.${method}() takes ${wanted}, but got ${quote(value)}.`);
}
