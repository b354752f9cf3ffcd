import { type Expression, sql } from "kysely";
import { compileOnce } from "../database/compile-once.ts";
import type { Database } from "../database/tables.ts";

const RECENT_ENTRIES = 10;

export const KINDS = ["deposit", "withdrawal"] as const;

export interface Entry {
  id: number;
  kind: (typeof KINDS)[number];
  /** Negative for a withdrawal. */
  amountCents: number;
  balanceAfterCents: number;
  bookedAt: string;
}

export const ENTRY_COLUMNS = ["ledger.id", "kind", "amountCents", "balanceAfterCents", "bookedAt"] as const;

/** In cents, or `undefined` if there is no such member. */
export async function balanceOf(db: Database, memberId: number): Promise<number | undefined> {
  const member = await db
    .selectFrom("members")
    .select("balanceCents")
    .where("id", "=", memberId)
    .executeTakeFirst();
  return member?.balanceCents;
}

/** A member's latest entries, newest first. */
export function recentActivity(db: Database, memberId: number): Promise<Entry[]> {
  return selectRecent(db, memberId);
}

const selectRecent = compileOnce((db, memberId: Expression<number>) =>
  db
    .selectFrom("ledger")
    .select(ENTRY_COLUMNS)
    .where("memberId", "=", memberId)
    .orderBy("id", "desc")
    // With the limit as a parameter, SQLite would plan the query anew each time.
    .limit(sql.lit(RECENT_ENTRIES)),
);
