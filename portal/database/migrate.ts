import type { Kysely } from "kysely";
import { Migrator } from "kysely/migration";
import * as members from "./migrations/001-members.ts";
import * as accounts from "./migrations/002-accounts.ts";
import * as ledger from "./migrations/003-ledger.ts";

// Listed here, not read from their folder, because the server is bundled.
const migrations = { "001-members": members, "002-accounts": accounts, "003-ledger": ledger };

/** Runs the pending migrations, all or none. Processes that start together take turns. */
export async function migrate(db: Kysely<unknown>): Promise<void> {
  const migrator = new Migrator({ db, provider: { getMigrations: async () => migrations } });
  const { error } = await migrator.migrateToLatest();
  if (error) throw error;
}
