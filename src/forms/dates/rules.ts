import { tidyDigits } from "../binding/numbers.ts";

/** What one way of reading a text has found in it. */
export interface Found {
  readonly calendar?: string;
  /** A time within the era that was named. */
  readonly era?: number;
  /** As it was typed, since "26" is not "0026". */
  readonly year?: string;
  /** As `calendarDay` gives it. */
  readonly month?: string;
  readonly day?: number;
  /** From 0 for Sunday. */
  readonly weekday?: number;
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  /** The digits after the seconds' decimal mark. */
  readonly fraction?: string;
  /** The hours of the day that a word such as "pm" can mean. */
  readonly period?: readonly number[];
  /** Text that has to prove to be a time zone. */
  readonly zone?: string;
}

export interface Step {
  readonly end: number;
  readonly found: Found;
}

/** Gives every way to read on from a place in folded text. */
export type Rule = (text: string, at: number) => Step[];

/** Space and punctuation, but not marks that change the meaning, nor the colon of a time. */
const GAP = /(?:(?![?!%&*@]|:\d)[\s\p{P}])*/uy;
const RUNS = /\d+|[\p{L}\p{M}]+/gu;
const LETTERS = /[\p{L}\p{M}]+/uy;
const CHINESE_DIGITS = "〇一二三四五六七八九";

/** Makes case, accents and the script of digits not matter. */
export function fold(text: string): string {
  return tidyDigits(text)
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .replaceAll("ı", "i")
    .replace(/[〇一二三四五六七八九]/g, (digit) => `${CHINESE_DIGITS.indexOf(digit)}`);
}

export function hasLetters(text: string): boolean {
  return /\p{L}/u.test(fold(text));
}

/** The readings that leave nothing of the text over. */
export function readAll(rule: Rule, text: string): Found[] {
  return rule(text, 0).flatMap(({ end, found }) => (afterGap(text, end) === text.length ? found : []));
}

export function afterGap(text: string, at: number): number {
  GAP.lastIndex = at;
  GAP.test(text);
  return GAP.lastIndex;
}

export function sequence(...rules: Rule[]): Rule {
  return (text, at) =>
    rules.reduce<Step[]>(
      (steps, rule) =>
        steps.flatMap(({ end, found }) =>
          rule(text, end).map((next) => ({ end: next.end, found: { ...found, ...next.found } })),
        ),
      [{ end: at, found: {} }],
    );
}

/** Many of a locale's layouts read a text alike, so equal steps are given once. */
export function oneOf(...rules: Rule[]): Rule {
  return (text, at) => {
    const steps = rules.flatMap((rule) => rule(text, at));
    return steps.length < 2
      ? steps
      : [...new Map(steps.map((step) => [JSON.stringify(step), step])).values()];
  };
}

export function optional(rule: Rule): Rule {
  return (text, at) => [{ end: at, found: {} }, ...rule(text, at)];
}

export function where(rule: Rule, holds: (found: Found) => boolean): Rule {
  return (text, at) => rule(text, at).filter(({ found }) => holds(found));
}

/** A pattern that ends in digits, and takes all of them. */
export function digits(source: string, read: (...groups: string[]) => Found): Rule {
  const pattern = new RegExp(`${source}(?!\\d)`, "uy");
  return (text, at) => {
    pattern.lastIndex = afterGap(text, at);
    const match = pattern.exec(text);
    return match ? [{ end: pattern.lastIndex, found: read(...match.slice(1)) }] : [];
  };
}

export type Names = readonly (readonly [name: string, found: Found])[];

/** One of these names, with or without its punctuation. */
export function names(list: Names): Rule {
  const byStart = Map.groupBy(
    new Map(
      list.map(([name, found]) => [fold(name) + JSON.stringify(found), { runs: runsOf(name), found }]),
    ).values(),
    ({ runs }) => runs[0]?.[0],
  );
  return (text, at) => {
    const start = afterGap(text, at);
    return (byStart.get(text[start] ?? "") ?? []).flatMap(({ runs, found }) => {
      const end = endOfRuns(runs, text, start);
      return end === undefined ? [] : { end, found };
    });
  };
}

/** Words that carry no value, such as the "de" of "4 de marzo". */
export function words(...list: string[]): Rule {
  return names(list.map((word) => [word, {}]));
}

/** A locale's own names. A word that is none of them may be the first three or more letters of one, or of an English one. */
export function namesOrStarts(own: Names, english: Names): Rule {
  const exact = names(own);
  const all = [...own, ...english].map(([name, found]) => [fold(name), found] as const);
  return (text, at) => {
    const steps = exact(text, at);
    LETTERS.lastIndex = afterGap(text, at);
    const [word = ""] = LETTERS.exec(text) ?? [];
    const end = LETTERS.lastIndex;
    if (word.length < 3 || steps.some((step) => step.end >= end)) return steps;
    return [
      ...steps,
      ...all.flatMap(([name, found]) => (name.startsWith(word) && !/\d/.test(name) ? { end, found } : [])),
    ];
  };
}

export function runsOf(name: string): string[] {
  return fold(name).match(RUNS) ?? [];
}

function endOfRuns(runs: readonly string[], text: string, start: number): number | undefined {
  let at = start;
  for (const run of runs) {
    at = afterGap(text, at);
    if (!text.startsWith(run, at)) return undefined;
    at += run.length;
    if (/\d/.test(run) && /\d/.test(text[at] ?? "")) return undefined;
  }
  return at;
}
