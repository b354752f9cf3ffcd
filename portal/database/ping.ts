import type { Database } from "./tables.ts";

/** Resolves once the database answers. */
export async function ping(db: Database): Promise<void> {
  await db.selectFrom("accounts").select("id").limit(1).execute();
}
