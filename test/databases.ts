import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { afterAll, beforeAll, describe, onTestFinished } from "vitest";
import { openDatabase } from "../portal/database/open.ts";
import { loadDemo } from "../portal/demo/load.ts";
import { startPostgres, withoutServices } from "./services.ts";

/**
 * Declares the same tests for SQLite and, with WAYMARK_SERVICES=1, for PostgreSQL. Inside a test, `place()` gives
 * the `{ dataDir, databaseUrl }` of a new database, `open()` opens one, and `demo(members)` also fills it.
 */
export function describeDatabases(declare) {
  describe("on SQLite", () => declare(tools(async () => undefined)));

  describe.skipIf(withoutServices)("on PostgreSQL", () => {
    let postgres;
    beforeAll(async () => void (postgres = await startPostgres()), 60_000);
    afterAll(() => postgres?.remove());
    declare(tools(() => createDatabase(postgres.url)));
  });
}

/** A folder that is removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "waymark-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a module's source in several processes that begin it together, and gives what each one printed. */
export function inProcesses(count, source) {
  const meetingPoint = JSON.stringify(temporaryFolder());
  const wait = `import * as meeting from "node:fs";
    meeting.writeFileSync(${meetingPoint} + "/" + process.pid, "");
    while (meeting.readdirSync(${meetingPoint}).length < ${count});`;
  const args = ["--input-type=module", "--eval", wait + source];
  const options = { cwd: join(import.meta.dirname, ".."), timeout: 25_000 };
  const run = async () => (await promisify(execFile)(process.execPath, args, options)).stdout.trim();
  return Promise.all(Array.from({ length: count }, run));
}

function tools(newUrl) {
  const place = async () => ({ dataDir: temporaryFolder(), databaseUrl: await newUrl() });
  const open = async (location) => {
    const db = await openDatabase(location ?? (await place()));
    onTestFinished(() => db.destroy());
    return db;
  };
  const demo = async (members = 3) => {
    const db = await open();
    await loadDemo(db, { members });
    return db;
  };
  return { place, open, demo };
}

/** With a linguistic collation, as most servers have, so that a query which relies on byte order shows up. */
async function createDatabase(serverUrl) {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const client = new pg.Client(serverUrl);
  await client.connect();
  await client.query(`create database ${name} template template0 locale_provider icu icu_locale 'en-US'`);
  await client.end();
  return new URL(name, serverUrl).href;
}
