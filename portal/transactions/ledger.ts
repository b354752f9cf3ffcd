import type { Database } from "../database/tables.ts";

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
export function recentActivity(db: Database, memberId: number, limit = 10): Promise<Entry[]> {
  return db
    .selectFrom("ledger")
    .select(ENTRY_COLUMNS)
    .where("memberId", "=", memberId)
    .orderBy("id", "desc")
    .limit(limit)
    .execute();
}
