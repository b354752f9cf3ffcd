export const DAY = 86_400_000;

/** A day or a month. */
export const ISO_DAY = /^\d{4}-\d\d(-\d\d)?$/;
/** Databases write a space for the T, and may leave out an offset's minutes. */
const ISO_MOMENT = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|([+-]\d\d):?(\d\d)?)$/i;

const moments = new WeakSet<Date>();

/** Whether a Date stands for a day, in no time zone. That is what a form, and `new Date("2026-12-17")`, give midnight UTC for. */
export function isDay(date: Date): boolean {
  return date.getTime() % DAY === 0 && !moments.has(date);
}

/** A Date that is known to have a time, even if that falls on midnight UTC. */
export function momentAt(time: number): Date {
  const date = new Date(time);
  if (time % DAY === 0) moments.add(date);
  return date;
}

/** Midnight UTC of the day that a value names. Undefined if it names none, or has another time. */
export function readDay(value: unknown): Date | undefined {
  if (typeof value === "string" && ISO_DAY.test(value)) {
    const day = new Date(value);
    // `Date` reads the 31st of February as a day in March.
    return day.toJSON()?.startsWith(value) ? day : undefined;
  }
  const date = readMoment(value);
  // Text with an offset can be midnight UTC on another day than it says.
  if (!date || (typeof value === "string" && !value.startsWith(date.toJSON().slice(0, 10)))) return undefined;
  return date.getTime() % DAY === 0 ? date : undefined;
}

/** The moment that a value names. Undefined for text without an offset, which `Date` reads in the server's zone. */
export function readMoment(value: unknown): Date | undefined {
  const date = new Date(timeOf(value));
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function timeOf(value: unknown): number {
  if (value instanceof Date || typeof value === "number") return Number(value);
  const [, day, time, hours = "+00", minutes = "00"] =
    (typeof value === "string" && ISO_MOMENT.exec(value)) || [];
  return day && readDay(day) ? Date.parse(`${day}T${time}${hours}:${minutes}`) : NaN;
}
