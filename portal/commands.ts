import { randomBytes } from "node:crypto";
import { text } from "node:stream/consumers";
import type { ParseArgsOptionsConfig } from "node:util";
import { normalizeEmail } from "./accounts/email.ts";
import { addFirstStaff } from "./accounts/first-staff.ts";
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "./accounts/passwords.ts";
import { readArguments } from "./arguments.ts";
import { backUpSqlite } from "./database/backup.ts";
import { openDatabase } from "./database/open.ts";
import type { Database } from "./database/tables.ts";
import { describeDemoAccounts } from "./demo/accounts.ts";
import { DEFAULT_MEMBERS, loadDemo, MIN_MEMBERS } from "./demo/load.ts";
import { tidyName } from "./members/names.ts";
import { readSettings } from "./settings.ts";
import { SetupError } from "./setup-error.ts";

const MAX_MEMBERS = 1_000_000;
const TIMEOUT_MS = 600_000;
const NOT_EMPTY =
  "The database is not empty, so nothing was changed. Choose another DATA_DIR or DATABASE_URL.";

const USAGE = `Each command works on the database that DATABASE_URL or DATA_DIR names.

  npm run portal:demo -- [--members ${DEFAULT_MEMBERS}]
      Loads invented members and the demo accounts into an empty database.

  npm run portal:init -- --email you@example.org --name "Your Name" [--password-stdin]
      Adds the first staff account. Its password is made up and printed, or read from standard input.

  npm run portal:backup -- --out FILE
      Copies the SQLite database to a new file, also while the portal runs.`;

const OPTIONS = {
  members: { type: "string", default: `${DEFAULT_MEMBERS}` },
  email: { type: "string", default: "" },
  name: { type: "string", default: "" },
  "password-stdin": { type: "boolean", default: false },
  out: { type: "string", default: "" },
  help: { type: "boolean", short: "h" },
} satisfies ParseArgsOptionsConfig;

try {
  console.log(await run());
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}

async function run(): Promise<string> {
  const { positionals, values } = readArguments({ options: OPTIONS, allowPositionals: true }, USAGE);
  const command = positionals.join(" ");
  if (values.help) return USAGE;
  if (command === "demo") return demo(values.members);
  if (command === "init")
    return init(normalizeEmail(values.email), tidyName(values.name), values["password-stdin"]);
  if (command === "backup") return backUp(values.out);
  throw new SetupError(USAGE);
}

async function demo(count: string): Promise<string> {
  const members = Number(count);
  if (!/^\d+$/.test(count) || members < MIN_MEMBERS || members > MAX_MEMBERS) {
    throw new SetupError(
      `--members must be a number from ${MIN_MEMBERS} to ${MAX_MEMBERS} in plain digits, not "${count}".`,
    );
  }
  if (!(await withDatabase((db) => loadDemo(db, { members })))) throw new SetupError(NOT_EMPTY);
  return `Loaded ${members} members.\n${describeDemoAccounts()}`;
}

async function init(email: string, name: string, fromStdin: boolean): Promise<string> {
  if (!/^[^\s@]+@[^\s@]+$/.test(email)) throw new SetupError(`--email must be an email address.\n\n${USAGE}`);
  if (!name) throw new SetupError(`--name is missing.\n\n${USAGE}`);
  const password = fromStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, "")
    : randomBytes(15).toString("base64url");

  const { status } = await withDatabase((db) => addFirstStaff(db, { email, name, password }));
  if (status === "not-empty") throw new SetupError(NOT_EMPTY);
  if (status !== "added") {
    throw new SetupError(
      `The password must have ${MIN_PASSWORD_LENGTH} to ${MAX_PASSWORD_LENGTH} characters.`,
    );
  }
  return `Added the staff account ${email}.${fromStdin ? "" : `\nIts password, shown only now: ${password}`}`;
}

function backUp(out: string): string {
  if (!out) throw new SetupError(`--out is missing.\n\n${USAGE}`);
  const { dataDir, databaseUrl } = readSettings();
  if (databaseUrl) throw new SetupError("DATABASE_URL is set. Back up PostgreSQL with pg_dump.");
  backUpSqlite(dataDir, out);
  return `Wrote ${out}.`;
}

async function withDatabase<Result>(work: (db: Database) => Promise<Result>): Promise<Result> {
  const db = await openDatabase(readSettings(), TIMEOUT_MS);
  return work(db).finally(() => db.destroy());
}
