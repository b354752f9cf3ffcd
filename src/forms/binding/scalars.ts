import type { Shape } from "../shapes/shape.ts";
import { Fault } from "../texts.ts";
import { readDate, readDay, readTime } from "./dates.ts";
import { readBigInt, readNumber } from "./numbers.ts";

/** How one field's text is spelled. */
export interface Spelling {
  readonly locale: string;
  /** Whether the form itself named the locale of this field. */
  readonly isCertain: boolean;
  readonly timeZone: string | undefined;
  /** The moments that the form showed, where the local time alone could mean another. */
  readonly moments?: readonly string[];
}

/** Turns text that is not blank into the type that the schema expects. What does not fit is left to the schema. */
export function readScalar(
  shape: Shape,
  text: string,
  { locale, isCertain, timeZone, moments }: Spelling,
): unknown {
  if (text.includes("\0")) return new Fault("character");
  switch (shape.kind) {
    case "number": {
      const number = readNumber(text, locale, isCertain);
      return shape.isWhole ? askForWhole(number) : number;
    }
    case "bigint":
      return askForWhole(readBigInt(text, locale, isCertain));
    case "date":
      return readDate(text, locale, timeZone, moments);
    case "day":
      return readDay(text, locale);
    case "text":
      // A phone's keyboard adds a space after a suggestion. Only `type="email"` makes the browser remove it.
      if (shape.isEmail) return text.trim();
      if (shape.needsSeconds) return readTime(text, locale).replace(/^\d\d:\d\d$/, "$&:00");
      return shape.isTime ? readTime(text, locale) : text;
    case "boolean":
      return readBoolean(text) ?? text;
    case "choice":
      return findChoice(shape.values, text) ?? text;
    default:
      return text;
  }
}

export function readBoolean(text: string): boolean | undefined {
  if (/^(true|on|yes|1)$/i.test(text.trim())) return true;
  return /^(false|off|no|0)$/i.test(text.trim()) ? false : undefined;
}

export function findChoice(values: readonly unknown[], sent: unknown): unknown {
  const text = `${sent}`;
  return (
    values.find((value) => `${value}` === text) ??
    values.find((value) => `${value}` === text.trim() || value === readBoolean(text))
  );
}

/** The usual errors show how to write decimals, which this field would refuse next. */
function askForWhole(read: number | bigint | Fault): number | bigint | Fault {
  const showsDecimals = read instanceof Fault && (read.text === "number" || read.text === "decimalMark");
  return showsDecimals ? new Fault("wholeNumber") : read;
}
