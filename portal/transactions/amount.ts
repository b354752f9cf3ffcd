import { MAX_AMOUNT_CENTS } from "./limits.ts";

const MARKS = { en: { decimal: ".", group: "," }, de: { decimal: ",", group: "." } };
const MAX_LENGTH = 40;

type Marks = (typeof MARKS)["en"];

export type AmountCause =
  | "empty"
  | "not-a-number"
  | "negative"
  | "zero"
  | "exponent"
  | "other-currency"
  /** `1.234` in English, where the point could be meant to group thousands or to start the decimals. */
  | "ambiguous"
  /** `12,5` in English. */
  | "decimal-mark"
  /** `1,23,456`. */
  | "grouping"
  | "too-many-decimals"
  | "too-large";

export type ParsedAmount =
  { ok: true; cents: number } | { ok: false; cause: AmountCause; values: Marks & { maxCents: number } };

/**
 * Reads an amount of euros as people type it, and never guesses. `values` are for the message.
 *
 * @example parseAmount("1.234,50 €", "de") // { ok: true, cents: 123450 }
 */
export function parseAmount(typed: string, locale: keyof typeof MARKS): ParsedAmount {
  const marks = MARKS[locale];
  const cents = read(tidy(typed), marks);
  if (typeof cents === "number") return { ok: true, cents };
  return { ok: false, cause: cents, values: { ...marks, maxCents: MAX_AMOUNT_CENTS } };
}

function tidy(typed: string): string {
  return (
    typed
      // Full-width forms only: NFKC as a whole would read 2² as 22.
      .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
      .replace(/\p{Cf}/gu, "")
      .replace(/[\p{Pd}−]/gu, "-")
      .replace(/\s+/g, " ")
      .trim()
  );
}

function read(text: string, marks: Marks): number | AmountCause {
  if (text === "") return "empty";
  if (text.length > MAX_LENGTH) return /^[\d., ]+$/.test(text) ? "too-large" : "not-a-number";
  const number = text
    .replace(/^\+ ?/, "")
    .replace(/^(€|euros?|eur) ?\+?| ?(€|euros?|eur)$/i, "")
    // 20,- means twenty and no cents.
    .replace(/(?<=\d)[.,]--?$/, "");

  if (!/\d/.test(number)) return "not-a-number";
  if (/^-|-$|^\(.*\)$/.test(number)) return "negative";
  if (/^[\d.,]+e[+-]?\d+$/i.test(number)) return "exponent";
  if (/(?!€)\p{Sc}|usd|gbp|chf/iu.test(number)) return "other-currency";
  if (!/^[\d.,'’ ]+$/.test(number)) return "not-a-number";

  const parts = split(number, marks);
  if (!parts)
    return split(number, { decimal: marks.group, group: marks.decimal }) ? "decimal-mark" : "grouping";
  if (parts.fraction.length > 2) return isGrouped(number, marks.decimal) ? "ambiguous" : "too-many-decimals";

  const cents = Number(parts.whole + parts.fraction.padEnd(2, "0"));
  if (cents === 0) return "zero";
  return cents > MAX_AMOUNT_CENTS ? "too-large" : cents;
}

/** The digits before and after the decimal mark, if the number is well formed with these marks. */
function split(number: string, { decimal, group }: Marks): { whole: string; fraction: string } | undefined {
  const [whole = "", fraction = "", ...rest] = number.split(decimal);
  const wholeIsValid = /^\d*$/.test(whole) || [group, " ", "'", "’"].some((mark) => isGrouped(whole, mark));
  if (!wholeIsValid || !/^\d*$/.test(fraction) || rest.length > 0) return undefined;
  return { whole: whole.replace(/\D/g, ""), fraction };
}

function isGrouped(digits: string, mark: string): boolean {
  const [first = "", ...groups] = digits.split(mark);
  return /^[1-9]\d{0,2}$/.test(first) && groups.every((group) => /^\d{3}$/.test(group));
}
