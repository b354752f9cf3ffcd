import { BoundedCache } from "../bounded-cache.ts";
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
      return dateFormat(locale, zoned).format(new Date(value));
    },
  };
}
