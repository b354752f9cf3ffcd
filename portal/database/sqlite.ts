import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { CompiledQuery, SqliteAdapter, SqliteDialect, SqliteDriver } from "kysely";
import type { DatabaseConnection, Dialect, SqliteDatabase } from "kysely";

const CACHE_KIB = 64 * 1024;
const MAX_STATEMENTS = 200;

export function sqliteFile(dataDir: string): string {
  return join(dataDir, "portal.sqlite");
}

/** A SQLite file that several processes can share. A write waits up to `timeoutMs` for its turn. */
export async function sqliteDialect(file: string, timeoutMs: number): Promise<Dialect> {
  const database = new Sqlite(file, { timeout: timeoutMs });
  await useWriteAheadLog(database, Date.now() + timeoutMs);
  database.pragma("synchronous = full");
  database.pragma("foreign_keys = on");
  database.pragma(`cache_size = -${CACHE_KIB}`);
  database.pragma("temp_store = memory");
  // Without this, `insert or replace` deletes rows behind the back of the ledger's triggers.
  database.pragma("recursive_triggers = on");

  const dialect = new SqliteDialect({ database });
  dialect.createDriver = () => new WriteLockingDriver(database);
  dialect.createAdapter = () => new TransactionalAdapter();
  return dialect;
}

/** When two processes switch a new file at once, SQLite refuses one of them instead of letting it wait. */
async function useWriteAheadLog(database: Sqlite.Database, deadline: number): Promise<void> {
  for (;;) {
    try {
      database.pragma("journal_mode = wal");
      return;
    } catch (error) {
      const busy = error instanceof Sqlite.SqliteError && error.code.startsWith("SQLITE_BUSY");
      if (!busy || Date.now() > deadline) throw error;
      await setTimeout(20);
    }
  }
}

/** Kysely prepares a statement for each query, which takes SQLite longer than running it. */
function reusingStatements(database: Sqlite.Database): SqliteDatabase {
  const statements = new Map<string, Sqlite.Statement>();
  return {
    close: () => database.close(),
    prepare(sql) {
      const known = statements.get(sql);
      // A statement is busy while its rows are being streamed.
      if (known && !known.busy) return known;
      if (statements.size >= MAX_STATEMENTS) statements.clear();
      const statement = database.prepare(sql);
      statements.set(sql, statement);
      return statement;
    },
  };
}

class WriteLockingDriver extends SqliteDriver {
  readonly #database: Sqlite.Database;

  constructor(database: Sqlite.Database) {
    super({ database: reusingStatements(database) });
    this.#database = database;
  }

  /** After a plain `begin`, a transaction that reads and then writes fails if another process wrote between. */
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw("begin immediate"));
  }

  /** SQLite rolls back by itself on a full disk. A second rollback would fail, and hide that cause. */
  override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    if (this.#database.inTransaction) await super.rollbackTransaction(connection);
  }
}

/** Makes Kysely run migrations in a transaction, whose write lock keeps other processes out. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}
