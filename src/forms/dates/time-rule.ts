import { SAMPLE } from "./calendars.ts";
import { DAY_STYLES, formatsOf, type Parts } from "./formats.ts";
import {
  digits,
  fold,
  hasLetters,
  names,
  oneOf,
  optional,
  type Rule,
  runsOf,
  sequence,
  words,
} from "./rules.ts";
import { zoneRule } from "./zones.ts";

export interface TimeRules {
  /** A time of day, with its period and its zone. */
  readonly time: Rule;
  /** The words that join a day and a time, such as "at", or that go with a time, such as "Uhr". */
  readonly joint: Rule;
  /** Whether the locale ever puts the time before the day. */
  readonly mayComeFirst: boolean;
}

const HOUR = 3_600_000;
const HOURS = Array.from({ length: 24 }, (_, hour) => hour);
const CLOCK_FIELDS = ["hour", "minute", "second"];
const TIME_FIELDS = [...CLOCK_FIELDS, "dayPeriod", "timeZoneName"];

const TIME_STYLES: readonly Intl.DateTimeFormatOptions[] = [
  ...(["short", "medium", "long", "full"] as const).map((timeStyle) => ({ timeStyle })),
  ...[true, false].flatMap((hour12): Intl.DateTimeFormatOptions[] => [
    { hour12, hour: "numeric" },
    { hour12, hour: "numeric", minute: "numeric" },
    { hour12, hour: "numeric", minute: "numeric", second: "numeric", timeZoneName: "short" },
    { hour12, hour: "numeric", minute: "numeric", second: "numeric", timeZoneName: "longGeneric" },
    { hour12, timeStyle: "full" },
  ]),
  { hour12: true, hour: "numeric", minute: "numeric", dayPeriod: "long" },
];

const DAY_AND_TIME_STYLES = DAY_STYLES.map((style): Intl.DateTimeFormatOptions =>
  style.dateStyle ? { ...style, timeStyle: "short" } : { ...style, hour: "numeric", minute: "numeric" },
);

const HOUR_NUMBER = digits("(\\d\\d?)", (hour) => ({ hour: Number(hour) }));

/** Reads a time as `Intl` prints it in a locale, and with colons and "am" or "pm" in every locale. */
export function timeRules(locale: string): TimeRules {
  const formats = formatsOf(locale, "gregory", TIME_STYLES);
  const layouts = formats.map((format) => format.formatToParts(SAMPLE));
  const withDays = formatsOf(locale, "gregory", DAY_AND_TIME_STYLES).map((format) =>
    format.formatToParts(SAMPLE),
  );
  const word = optional(words("at", "t", ...[...layouts, ...withDays].flatMap(wordsBesideTime)));
  const joint = sequence(word, word);
  const period = periodRule(formats);
  const clock = oneOf(withMarks(":", ":"), ...layouts.map(clockRule));
  const hasPeriodFirst = layouts.some((parts) => comesBefore(parts, "dayPeriod", "hour"));
  const bare = oneOf(
    clock,
    ...(hasPeriodFirst ? [sequence(period, joint, oneOf(clock, HOUR_NUMBER))] : []),
    sequence(oneOf(clock, HOUR_NUMBER), joint, period),
  );
  const hasZoneFirst = layouts.some((parts) => comesBefore(parts, "timeZoneName", "hour"));
  return {
    time: oneOf(
      bare,
      sequence(bare, joint, zoneRule),
      ...(hasZoneFirst ? [sequence(zoneRule, joint, bare)] : []),
    ),
    joint,
    mayComeFirst: withDays.some((parts) => comesBefore(parts, "hour", "day")),
  };
}

/** The part of a layout from its hour to its minute or second. What stands between them is required. */
function clockRule(parts: Parts): Rule {
  const start = parts.findIndex(({ type }) => type === "hour");
  const end = parts.findLastIndex(({ type }) => CLOCK_FIELDS.includes(type));
  const between = parts.slice(start, end).flatMap(({ type, value }) => (type === "literal" ? value : []));
  const [first, second] = between;
  if (first === undefined) {
    const after = parts[end + 1];
    if (after?.type === "literal" && hasLetters(after.value))
      return sequence(HOUR_NUMBER, words(after.value));
    if (parts.some(({ type }) => type === "dayPeriod")) return () => [];
    // A number that continues the day's own is no hour.
    return digits("(?<!\\d[./-]|-\\s)(\\d\\d?)", (hour) => ({ hour: Number(hour) }));
  }
  if (!between.some(hasLetters)) return withMarks(fold(first), fold(second ?? first));
  const gap = (literal: string): Rule => (hasLetters(literal) ? words(literal) : mark(fold(literal)));
  const minutes = sequence(
    gap(first),
    digits("(\\d\\d?)", (minute) => ({ minute: Number(minute) })),
  );
  if (second === undefined) return sequence(HOUR_NUMBER, minutes);
  const seconds = digits("(\\d\\d?)", (each) => ({ second: Number(each) }));
  return sequence(HOUR_NUMBER, minutes, optional(sequence(gap(second), seconds)));
}

function withMarks(first: string, second: string): Rule {
  const [a, b] = [first, second].map((each) => each.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return digits(
    `(\\d\\d?)${a}(\\d\\d|\\d(?=${b}\\d))(?:${b}(\\d\\d?)(?:[.,٫](\\d+))?)?`,
    (hour, minute, seconds, fraction) => ({
      hour: Number(hour),
      minute: Number(minute),
      second: Number(seconds ?? 0),
      fraction,
    }),
  );
}

function mark(literal: string): Rule {
  return (text, at) => (text.startsWith(literal, at) ? [{ end: at + literal.length, found: {} }] : []);
}

/** "pm", and words such as "in the evening", each with the hours that `Intl` uses it for. */
function periodRule(formats: readonly Intl.DateTimeFormat[]): Rule {
  const hours = new Map<string, Set<number>>();
  for (const format of formats.filter((each) => each.resolvedOptions().hour12)) {
    // "noon" is used only on the hour.
    for (const time of HOURS.flatMap((hour) => [hour * HOUR, (hour + 0.5) * HOUR])) {
      const name = format.formatToParts(time).find(({ type }) => type === "dayPeriod")?.value ?? "";
      const key = runsOf(name).join(" ");
      hours.set(key, (hours.get(key) ?? new Set()).add(Math.floor(time / HOUR)));
    }
  }
  // A name is found with or without its gaps, so "a m" stands for "am" and "a.m.".
  for (const [name, usual] of [
    ["a m", HOURS.slice(0, 12)],
    ["p m", HOURS.slice(12)],
  ] as const)
    if (!hours.has(name)) hours.set(name, hours.get(name.replace(" ", "")) ?? new Set(usual));
  return names([...hours].map(([name, period]) => [name, { period: [...period] }]));
}

function wordsBesideTime(parts: Parts): string[] {
  const isTime = (part: Intl.DateTimeFormatPart | undefined): boolean =>
    TIME_FIELDS.includes(part?.type ?? "");
  const isOuter = (i: number): boolean => i === 0 || i === parts.length - 1;
  return parts.flatMap(({ type, value }, i) =>
    type === "literal" && (isTime(parts[i - 1]) || isTime(parts[i + 1]) || isOuter(i)) ? value : [],
  );
}

function comesBefore(parts: Parts, first: string, second: string): boolean {
  const [a, b] = [first, second].map((field) => parts.findIndex(({ type }) => type === field));
  return a !== -1 && a! < b!;
}
