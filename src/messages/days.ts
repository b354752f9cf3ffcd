export const DAY = 86_400_000;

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
