import { type Formatters, IntlMessageFormat } from "intl-messageformat";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { overlay } from "../base/overlay.ts";
import { momentAt } from "./days.ts";
import type { Format } from "./format.ts";
import { numberFormat, pluralRules } from "./intl.ts";

export type MessageValues = Readonly<
  Record<string, string | number | bigint | boolean | Date | null | undefined>
>;

/** @throws WaymarkError if a value is missing. */
export type Message = (values?: MessageValues) => string;

/** Finds `{at, time}` and `{at, date, ::jm}`. */
const WITH_TIME = /\{\s*([^\s,{}]+)\s*,\s*(?:time\b|date\s*,\s*::[^}]*[hHjJkK])/g;

/** @throws WaymarkError if the text does not parse. */
export function compileMessage(key: string, text: string, locale: string, format: Format): Message {
  const failed = (cause: unknown): WaymarkError => {
    const message = `The ${locale} message ${quote(key)} failed: ${(cause as Error).message}`;
    return new WaymarkError("invalid-message", message, { cause });
  };
  if (typeof text !== "string")
    throw failed(new TypeError(`it is ${quote(text)}, but bundles are flat and hold text`));
  if (!/[{']/.test(text)) return () => text;

  let compiled: IntlMessageFormat;
  try {
    compiled = new IntlMessageFormat(text, locale, undefined, {
      ignoreTag: true,
      formatters: formattersOf(format),
    });
  } catch (cause) {
    throw failed(cause);
  }
  const moments = Array.from(text.matchAll(WITH_TIME), ([, name]) => name!);
  return (values) => {
    try {
      const result = compiled.format(moments.length > 0 ? withMoments(values, moments) : values);
      return Array.isArray(result) ? result.join("") : `${result ?? ""}`;
    } catch (cause) {
      throw failed(cause);
    }
  };
}

function formattersOf(format: Format): Formatters {
  return {
    getNumberFormat: (locale, options) => numberFormat(locale, options as Intl.NumberFormatOptions),
    // Whether a value is a day or a moment decides the time zone, so the format cannot be chosen before it is seen.
    getDateTimeFormat: (_, options = {}) =>
      ({ format: (value: Date | number) => format.date(value, options) }) as Intl.DateTimeFormat,
    getPluralRules: pluralRules,
  };
}

/** A value whose time the message shows is no day, also where the message shows its date. */
function withMoments(values: MessageValues = {}, names: readonly string[]): MessageValues {
  const changed: Record<string, Date> = {};
  for (const name of names) {
    const value = values[name];
    if (value instanceof Date) changed[name] = momentAt(value.getTime());
  }
  return overlay(values, changed) as MessageValues;
}
