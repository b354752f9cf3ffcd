import { setImmediate } from "node:timers/promises";
import { sql } from "kysely";
import type { Database } from "../database/tables.ts";

export interface MonthlyTotal {
  /** Like `2026-03`, in UTC. */
  month: string;
  depositCents: number;
  /** Positive. */
  withdrawalCents: number;
}

/** The latest months up to this one, oldest first, also those without entries. */
export async function monthlyTotals(db: Database, months = 12, now = new Date()): Promise<MonthlyTotal[]> {
  const monthAt = (offset: number): string =>
    new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + offset)).toISOString().slice(0, 7);

  const totals: MonthlyTotal[] = [];
  for (let offset = 1 - months; offset <= 0; offset++) {
    const sums = await db
      .selectFrom("ledger")
      .select([
        sql<number>`coalesce(sum(amount_cents) filter (where amount_cents > 0), 0)`.as("depositCents"),
        sql<number>`coalesce(sum(-amount_cents) filter (where amount_cents < 0), 0)`.as("withdrawalCents"),
      ])
      .where("bookedAt", ">=", monthAt(offset))
      .where("bookedAt", "<", monthAt(offset + 1))
      .executeTakeFirstOrThrow();
    totals.push({ month: monthAt(offset), ...sums });
    // A month at a time, so that other requests get their turn at SQLite.
    await setImmediate();
  }
  return totals;
}
