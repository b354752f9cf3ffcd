import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import Sqlite from "better-sqlite3";
import { SetupError } from "../setup-error.ts";
import { sqliteFile } from "./sqlite.ts";

/**
 * Copies the SQLite database in `dataDir` as it is at one moment, while the portal goes on writing. It runs no
 * migration, so it also serves before an upgrade. Throws a `SetupError` rather than replace a file.
 */
export function backUpSqlite(dataDir: string, target: string): void {
  const source = sqliteFile(dataDir);
  if (!existsSync(source)) throw new SetupError(`DATA_DIR "${dataDir}" holds no database.`);
  if (existsSync(target)) throw new SetupError(`"${target}" exists already. Choose another name.`);

  // The copy gets its name only when it is whole, so that one which was cut short is never taken for a backup.
  const draft = `${target}.${process.pid}.partial`;
  const database = new Sqlite(source, { readonly: true });
  try {
    writeFileSync(draft, "", { mode: 0o600 });
    database.pragma("synchronous = full");
    // SQLite's backup API would start over after each write by the portal, and might never finish.
    database.prepare("vacuum into ?").run(draft);
    renameSync(draft, target);
  } catch (cause) {
    rmSync(draft, { force: true });
    throw new SetupError(`The backup "${target}" cannot be written (${cause}).`, { cause });
  } finally {
    database.close();
  }
}
