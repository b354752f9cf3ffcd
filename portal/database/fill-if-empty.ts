import { sql } from "kysely";
import { isPostgres } from "./postgres.ts";
import type { Database } from "./tables.ts";

/** Runs `fill` in one transaction if there is no account yet, and says whether it did. Of two at once, one does. */
export function fillIfEmpty(db: Database, fill: (trx: Database) => Promise<unknown>): Promise<boolean> {
  return db.transaction().execute(async (trx) => {
    // In SQLite, the transaction already holds the only write lock.
    if (isPostgres(trx)) await sql`lock table accounts in exclusive mode`.execute(trx);
    if (!(await isEmpty(trx))) return false;
    await fill(trx);
    return true;
  });
}

export async function isEmpty(db: Database): Promise<boolean> {
  return !(await db.selectFrom("accounts").select("id").limit(1).executeTakeFirst());
}
