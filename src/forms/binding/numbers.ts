import { numberFormat } from "../../messages/intl.ts";
import { Fault } from "../texts.ts";

/** The locale in which `<input type="number">`, hidden fields and options spell their numbers. */
export const MACHINE = "en";

const MACHINE_NUMBER = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;

/** Enough for every finite number that is written out in full. */
const LONGEST = 400;

/**
 * Reads a number as the locale writes it, or else as a machine does. `isLocaleCertain` says that a person
 * typed it; otherwise German "1.234" may as well come from a program.
 */
export function readNumber(typed: string, locale: string, isLocaleCertain: boolean): number | Fault {
  const plain = toPlain(typed, locale, isLocaleCertain);
  if (plain instanceof Fault) return plain;
  const number = Number(plain);
  const losesDigits =
    /^-?\d+$/.test(plain) &&
    Number.isFinite(number) &&
    showNumber(number, MACHINE) !== plain.replace(/^(-?)0+\B/, "$1");
  return Number.isFinite(number) && (number === 0 || !losesDigits) ? number + 0 : new Fault("tooManyDigits");
}

export function readBigInt(typed: string, locale: string, isLocaleCertain: boolean): bigint | Fault {
  const plain = toPlain(typed, locale, isLocaleCertain);
  if (plain instanceof Fault) return plain;
  const whole = /^(-?\d+)(\.0*)?$/.exec(plain)?.[1];
  return whole ? BigInt(whole) : new Fault("wholeNumber");
}

/** Without grouping or rounding, so that it is read back as the same number. */
export function showNumber(number: number | bigint, locale: string): string {
  return `${number}`.replace(".", decimalMark(locale));
}

export function decimalMark(locale: string): string {
  const parts = numberFormat(locale, { numberingSystem: "latn" }).formatToParts(1.5);
  return parts.find(({ type }) => type === "decimal")!.value;
}

/** Gives the digits of other scripts and full-width forms as ASCII, and drops marks of direction. */
export function tidyDigits(typed: string): string {
  return typed
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/(?![0-9])\p{Nd}/gu, toAsciiDigit)
    .replace(/\p{Cf}/gu, "")
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/\s+/g, " ")
    .trim();
}

/** Unicode keeps each script's digits in a run from zero to nine. */
function toAsciiDigit(digit: string): string {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(digit.codePointAt(0)! - before - 1))) before++;
  return `${before % 10}`;
}

/** The machine's spelling of what was typed. */
function toPlain(typed: string, locale: string, isLocaleCertain: boolean): string | Fault {
  if (typed.length > LONGEST) return new Fault("tooManyDigits");
  const decimal = decimalMark(locale);
  const other = decimal === "." ? "," : ".";
  const text = tidyDigits(typed)
    .replace(/^\+ ?/, "")
    .replace(/^- /, "-")
    .replace("٫", decimal)
    .replaceAll("٬", " ");
  const local = withMarks(text, decimal, other);
  const isMachine = MACHINE_NUMBER.test(text);
  if (local !== undefined && isMachine && !isLocaleCertain && Number(local) !== Number(text))
    return new Fault("ambiguousNumber", { whole: local, fraction: text.replace(".", decimal) });
  if (local !== undefined || isMachine) return local ?? text;
  const values = { decimal, example: showNumber(1234.5, locale) };
  return new Fault(withMarks(text, other, decimal) === undefined ? "number" : "decimalMark", values);
}

function withMarks(text: string, decimal: string, group: string): string | undefined {
  const [whole = "", ...rest] = text.split(decimal);
  // Groups have three digits, or two before the last as in India.
  const isGrouped = new RegExp(`^-?[1-9]\\d{0,2}([${group} '’])((\\d{3}\\1)*|(\\d{2}\\1)*)\\d{3}$`).test(
    whole,
  );
  if (!isGrouped && whole.includes(group)) return undefined;
  const plain = [isGrouped ? whole.replace(/[^\d-]/g, "") : whole, ...rest].join(".");
  return MACHINE_NUMBER.test(plain) ? plain : undefined;
}
