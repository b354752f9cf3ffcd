import { DAY } from "../../messages/days.ts";
import { dateFormat } from "../../messages/intl.ts";
import { afterGap, runsOf, type Step } from "./rules.ts";

type NameStyle = Intl.DateTimeFormatOptions["timeZoneName"];

/** A name for summer or winter time says more than one for the whole year, which may be the same word. */
const NAME_STYLES: readonly NameStyle[] = ["short", "long", "shortOffset", "shortGeneric", "longGeneric"];
const OFFSET = /^(\D*?)([+-])(\d\d?)(?:[:.]?(\d\d)(?:[:.](\d\d))?)?(\D*)$/;
const ZONE = /[^\d+]{0,90}(?:(?:(?<!\d)-|\+|(?<=-))\d{1,4}(?:[:.]\d\d){0,2}(?!\d)\D{0,20})?/uy;

/** Any words, with at most one offset. Which zone they name can be told only once the day is known. */
export function zoneRule(text: string, at: number): Step[] {
  // In "10:00-12:00" and "10:00 - 12:00" a second time is more likely than an offset.
  const start = at + (/^\.? \(?(?=-\d)/.exec(text.slice(at))?.[0].length ?? afterGap(text, at) - at);
  if (/\d/.test(text[start] ?? "")) return [];
  ZONE.lastIndex = start;
  const longest = ZONE.exec(text)![0];
  return [...longest.matchAll(/\d(?!\d|[:.]\d)|[\p{L}\p{M}]/gu)].map(({ 0: last, index }) => ({
    end: start + index + last.length,
    found: { zone: longest.slice(0, index + last.length) },
  }));
}

/** Milliseconds that the zone's clocks are ahead of UTC. */
export function offsetAt(time: number, timeZone: string | undefined): number {
  const shown = dateFormat("en", { timeZone, timeZoneName: "longOffset" }).format(time);
  return toOffset(shown.slice(shown.indexOf("GMT")))?.offset ?? 0;
}

/**
 * The moments at which a zone's clocks show a time, which is given as if in UTC. There are two when the clocks go back.
 * In the hour that they skip, the time moves on.
 */
export function momentsAt(shown: number, timeZone: string | undefined): number[] {
  const near = [shown - DAY, shown + DAY].map((time) => shown - offsetAt(time, timeZone));
  const moments = [...new Set(near)].filter((time) => time + offsetAt(time, timeZone) === shown);
  return moments.length > 0 ? moments : near.slice(0, 1);
}

/**
 * The moments that a time with a zone beside it can be. The zone is an offset, UTC, or a name of the app's own zone.
 * Other zones' names are not read, since "CST" and "IST" each stand for several.
 */
export function momentsIn(
  zone: string,
  shown: number,
  locale: string,
  timeZone: string | undefined,
): number[] {
  const written = toOffset(zone);
  if (written) {
    const own = plain(nameOf(locale, "shortOffset", "Etc/GMT-1", 0)).replace(/\d/g, "");
    return ["", "gmt", "utc", own].includes(plain(written.words)) ? [shown - written.offset] : [];
  }
  const name = plain(zone);
  if (/^(z|utc?|gmt)$/.test(name)) return [shown];
  for (const zoneId of [timeZone, "UTC"]) {
    const moments = momentsAt(shown, zoneId);
    for (const style of NAME_STYLES) {
      const named = moments.filter((time) =>
        [locale, "en", "en-GB"].some((each) => plain(nameOf(each, style, zoneId, time)) === name),
      );
      if (named.length > 0) return named;
    }
  }
  return [];
}

function toOffset(text: string): { offset: number; words: string } | undefined {
  const [, before, sign, hours, minutes = 0, seconds = 0, after] = OFFSET.exec(text) ?? [];
  if (!sign || Number(hours) > 23 || Number(minutes) > 59) return undefined;
  const offset = Number(`${sign}1000`) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  return { offset, words: `${before}${after}` };
}

function nameOf(locale: string, timeZoneName: NameStyle, timeZone: string | undefined, time: number): string {
  const parts = dateFormat(locale, { timeZone, timeZoneName, hour: "numeric" }).formatToParts(time);
  return parts.find(({ type }) => type === "timeZoneName")?.value ?? "";
}

function plain(name: string): string {
  return runsOf(name).join("");
}
