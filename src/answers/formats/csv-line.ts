import { isDay } from "../../messages/days.ts";
import { dateFormat, numberFormat } from "../../messages/intl.ts";
import { toJson } from "./json.ts";

export const SEPARATORS = [",", ";", "\t"] as const;

/** How a formula starts, also in full-width characters and after space that an import may trim. */
const FORMULA = /^[\t\r]|^[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]/u;

/** An amount as a database or a decimal class spells it. It starts like a formula, but can do nothing. */
const NEGATIVE_NUMBER = /^-(\d+([.,]\d+)*|\.\d+)(e[+-]?\d+)?$/i;

/** Without an exponent, and with no more digits than tell the number from its neighbours. */
const IN_FULL = { useGrouping: false, maximumSignificantDigits: 21 } as const;

/** Any separator is quoted, since a reader may be set to another than the file's. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/** Swedish writes "2026-12-17 16:25:00", which spreadsheets read in every locale. */
const MOMENT = { dateStyle: "short", timeStyle: "medium" } as const;

/** Gives a function that writes a row as a spreadsheet in this locale reads it, with its line end. */
export function lineWriter(
  locale: string,
  timeZone: string | undefined,
  given: string | undefined,
): (cells: readonly unknown[]) => string {
  const hasDecimalComma = numberFormat(locale, { numberingSystem: "latn" }).format(0.5).includes(",");
  // Switzerland and Liechtenstein have semicolons although their decimals have a point.
  const separator = given ?? (hasDecimalComma || /-(CH|LI)\b/.test(locale) ? ";" : ",");
  const decimalMark = hasDecimalComma && separator !== "," ? "," : ".";
  const moments = dateFormat("sv", { ...MOMENT, timeZone });

  const cell = (value: unknown): string => {
    if (value == null || typeof value === "function") return "";
    if (typeof value === "number")
      return Number.isFinite(value) ? inFull(value).replace(".", decimalMark) : "";
    if (typeof value === "bigint") return `${value}`;
    if (!(value instanceof Date)) return text(typeof value === "string" ? value : toJson(value));
    if (Number.isNaN(value.getTime())) return "";
    return isDay(value) ? value.toISOString().slice(0, 10) : moments.format(value);
  };
  // An empty line would be skipped, and is no row with one empty cell.
  return (cells) => `${cells.map(cell).join(separator) || '""'}\r\n`;
}

function inFull(value: number): string {
  const short = `${value}`;
  return short.includes("e") ? numberFormat("en", IN_FULL).format(value) : short;
}

function text(value: string): string {
  const inert = FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
