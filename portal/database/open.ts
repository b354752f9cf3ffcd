import { mkdir } from "node:fs/promises";
import { CamelCasePlugin, Kysely } from "kysely";
import type { Dialect } from "kysely";
import type { Settings } from "../settings.ts";
import { SetupError } from "../setup-error.ts";
import { migrate } from "./migrate.ts";
import { postgresDialect } from "./postgres.ts";
import { sqliteDialect, sqliteFile } from "./sqlite.ts";
import type { Database } from "./tables.ts";

const QUERY_TIMEOUT_MS = 4000;
const MIGRATION_TIMEOUT_MS = 600_000;

type Location = Pick<Settings, "dataDir" | "databaseUrl">;

/**
 * Opens PostgreSQL at `databaseUrl`, or else a SQLite file in `dataDir`, and brings its tables up to date.
 * Throws a `SetupError` that names the setting. Close it with `db.destroy()`.
 */
export async function openDatabase(location: Location, timeoutMs = QUERY_TIMEOUT_MS): Promise<Database> {
  try {
    // Migrations get a connection of their own, as they may take longer than a request should.
    const patient = new Kysely<unknown>({ dialect: await dialectFor(location, MIGRATION_TIMEOUT_MS) });
    await migrate(patient).finally(() => patient.destroy());
    return new Kysely({ dialect: await dialectFor(location, timeoutMs), plugins: [new CamelCasePlugin()] });
  } catch (cause) {
    const place = location.databaseUrl ? "at DATABASE_URL" : `in DATA_DIR "${location.dataDir}"`;
    const reason = cause instanceof AggregateError ? cause.errors[0] : cause;
    throw new SetupError(`The database ${place} cannot be opened (${reason}).`, { cause });
  }
}

async function dialectFor({ dataDir, databaseUrl }: Location, timeoutMs: number): Promise<Dialect> {
  if (databaseUrl) return postgresDialect(databaseUrl, timeoutMs);
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  return sqliteDialect(sqliteFile(dataDir), timeoutMs);
}
