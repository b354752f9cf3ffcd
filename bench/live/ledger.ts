// The database behind the measure of `share`: 20 accounts with 200 entries each.
import Sqlite from "better-sqlite3";
import { Kysely, PostgresDialect, SqliteDialect } from "kysely";
import pg from "pg";

export type Ledger = Kysely<{
  accounts: { id: number; cents: number; version: number };
  entries: { account: number; cents: number };
}>;

type Query = (db: Ledger, id: number) => Promise<{ cents: number; version: number }>;

const ACCOUNTS = 20;
const ENTRIES = 4000;

/** Two ways to load a balance: the cheapest query there is, and one that has a little to do. */
export const QUERIES: Record<"row" | "sum", Query> = {
  row: (db, id) =>
    db.selectFrom("accounts").select(["cents", "version"]).where("id", "=", id).executeTakeFirstOrThrow(),
  sum: (db, id) =>
    db
      .selectFrom("accounts")
      .innerJoin("entries", "account", "id")
      .select(({ fn }) => ["version", fn.sum<number>("entries.cents").as("cents")])
      .where("id", "=", id)
      .groupBy("id")
      .executeTakeFirstOrThrow(),
};

/** Fills PostgreSQL at this URL, or else SQLite in memory. */
export async function createLedger(url?: string): Promise<Ledger> {
  const db: Ledger = new Kysely({
    dialect: url
      ? new PostgresDialect({ pool: new pg.Pool({ connectionString: url }) })
      : new SqliteDialect({ database: new Sqlite(":memory:") }),
  });
  await db.schema
    .createTable("accounts")
    .addColumn("id", "integer", (column) => column.primaryKey())
    .addColumn("cents", "integer")
    .addColumn("version", "integer")
    .execute();
  await db.schema
    .createTable("entries")
    .addColumn("account", "integer")
    .addColumn("cents", "integer")
    .execute();
  await db.schema.createIndex("by_account").on("entries").columns(["account", "cents"]).execute();
  const accounts = Array.from({ length: ACCOUNTS }, (_, id) => ({ id, cents: 120_000, version: 0 }));
  const entries = Array.from({ length: ENTRIES }, (_, n) => ({ account: n % ACCOUNTS, cents: 600 }));
  await db.insertInto("accounts").values(accounts).execute();
  await db.insertInto("entries").values(entries).execute();
  return db;
}
