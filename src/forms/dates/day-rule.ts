import { DAY } from "../../messages/days.ts";
import { erasOf, monthsOf, SAMPLE } from "./calendars.ts";
import { DAY_STYLES, formatsOf, type Parts } from "./formats.ts";
import {
  digits,
  fold,
  type Found,
  hasLetters,
  type Names,
  names,
  namesOrStarts,
  oneOf,
  optional,
  type Rule,
  sequence,
  words,
} from "./rules.ts";

const DAY_NUMBER = digits("(\\d\\d?)", (day) => ({ day: Number(day) }));
const MONTH_NUMBER = digits("(\\d\\d?)", (month) => ({ month: `${Number(month)}` }));
const LONG_YEAR = digits("(\\d{4})", (year) => ({ year }));
// Japanese has a word for the first year of an era.
const YEAR = oneOf(
  digits("(\\d{1,4})", (year) => ({ year })),
  names([["元", { year: "1" }]]),
);
const ORDINAL_DAY = sequence(DAY_NUMBER, optional(words("st", "nd", "rd", "th", "er", "º")));

/** Reads a day as `Intl` prints it in a locale and a calendar, and in the few ways that people write one everywhere. */
export function dayRule(locale: string, calendar: string, isOrderKnown: boolean): Rule {
  const formats = formatsOf(locale, calendar, DAY_STYLES);
  const monthName = monthRule(locale, calendar, formats);
  const weekday = weekdayRule(locale, formats);
  const era = names(eraNames(locale, calendar));

  const ruleOf = ({ type, value }: Intl.DateTimeFormatPart, _: number, all: Parts): Rule => {
    if (type === "literal") return optional(words(value));
    if (type === "month") return hasLetters(value) ? monthName : MONTH_NUMBER;
    if (type === "day") return DAY_NUMBER;
    if (type === "year") return YEAR;
    const name = type === "weekday" ? weekday : era;
    // In some locales the numbers change places beside a weekday or an era, so that order holds only with the name.
    return isNumericWithYearLast(all) ? name : optional(name);
  };
  const layouts = formats.map((format) =>
    format.formatToParts(SAMPLE).filter(({ type, value }) => type !== "literal" || hasLetters(value)),
  );
  const distinct = new Map(layouts.map((parts) => [parts.map(keyOf).join(), parts]));
  const hasOwnOrder =
    isOrderKnown && layouts.some((parts) => isNumericWithYearLast(parts) && !parts.some(isName));

  const everywhere = oneOf(
    sequence(optional(words("the")), ORDINAL_DAY, optional(words("of")), monthName, YEAR),
    sequence(monthName, optional(words("the")), ORDINAL_DAY, YEAR),
    sequence(LONG_YEAR, oneOf(monthName, MONTH_NUMBER), ORDINAL_DAY),
    sequence(
      LONG_YEAR,
      words("年", "년"),
      MONTH_NUMBER,
      words("月", "월"),
      DAY_NUMBER,
      optional(words("日", "일")),
    ),
    ...(hasOwnOrder
      ? []
      : [sequence(MONTH_NUMBER, DAY_NUMBER, YEAR), sequence(DAY_NUMBER, MONTH_NUMBER, YEAR)]),
  );
  const own = distinct.values().map((parts) => sequence(...parts.map(ruleOf)));
  const any = oneOf(everywhere, ...own);
  const inCalendar: Rule = (_, end) => [{ end, found: { calendar } }];
  return sequence(inCalendar, (text, at) =>
    // A weekday may stand before any layout. One that the layout has itself must not replace it unchecked.
    optional(weekday)(text, at).flatMap((first) =>
      any(text, first.end)
        .filter(({ found }) => first.found.weekday === undefined || found.weekday === undefined)
        .map(({ end, found }) => ({ end, found: { ...first.found, ...found } })),
    ),
  );
}

/** The names of a calendar's eras, in the lengths that dates have them in. */
export function eraNames(locale: string, calendar: string): Names {
  const styles = (["narrow", "short", "long"] as const).map((era) => ({ era, year: "numeric" as const }));
  const formats = formatsOf(locale, calendar, styles);
  return namesOf(
    "era",
    formats,
    erasOf(calendar).map((time) => [time, { era: time }]),
  );
}

function monthRule(locale: string, calendar: string, formats: readonly Intl.DateTimeFormat[]): Rule {
  const samples = [...monthsOf(calendar)].map(([month, time]): Sample => [time, { month }]);
  const alone = formatsOf(locale, calendar, [{ month: "short" }, { month: "long" }]);
  const english = formatsOf("en", calendar, [{ month: "long" }]);
  return namesOrStarts(namesOf("month", [...formats, ...alone], samples), namesOf("month", english, samples));
}

function weekdayRule(locale: string, formats: readonly Intl.DateTimeFormat[]): Rule {
  const samples = Array.from({ length: 7 }, (_, i): Sample => {
    const time = SAMPLE + i * DAY;
    return [time, { weekday: new Date(time).getUTCDay() }];
  });
  const alone = formatsOf(locale, "gregory", [{ weekday: "short" }, { weekday: "long" }]);
  const english = formatsOf("en", "gregory", [{ weekday: "long" }]);
  return namesOrStarts(
    namesOf("weekday", [...formats, ...alone], samples),
    namesOf("weekday", english, samples),
  );
}

type Sample = [time: number, meaning: Found];

/** What the formats print for one field at each of some times, unless that is a number. */
function namesOf(field: string, formats: readonly Intl.DateTimeFormat[], samples: readonly Sample[]): Names {
  const valueAt = (format: Intl.DateTimeFormat, time: number): string =>
    format.formatToParts(time).find(({ type }) => type === field)?.value ?? "";
  return formats
    .filter((format) => valueAt(format, SAMPLE) !== "")
    .flatMap((format) => samples.map(([time, meaning]) => [valueAt(format, time), meaning] as const))
    .filter(([name]) => hasLetters(name));
}

function isName({ type }: Intl.DateTimeFormatPart): boolean {
  return type === "weekday" || type === "era";
}

function keyOf({ type, value }: Intl.DateTimeFormatPart): string {
  return type === "literal" ? fold(value) : `${type} ${hasLetters(value)}`;
}

function isNumericWithYearLast(parts: Parts): boolean {
  const numbers = parts.filter(({ value }) => !hasLetters(value));
  return numbers.length === 3 && numbers[2]!.type === "year";
}
