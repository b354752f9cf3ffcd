import { sql } from "kysely";
import type { Insertable } from "kysely";
import { hashPassword } from "../accounts/passwords.ts";
import { fillIfEmpty } from "../database/fill-if-empty.ts";
import { isPostgres } from "../database/postgres.ts";
import type { Database, Tables } from "../database/tables.ts";
import { sortKey } from "../members/names.ts";
import { searchKeyRows } from "../members/search-index.ts";
import { DEMO_ACCOUNTS, DEMO_PASSWORD } from "./accounts.ts";
import { HISTORY_MS, inventHistory } from "./history.ts";
import { inventDetails, inventEmail, inventName } from "./people.ts";
import { seededRandom } from "./random.ts";

export const DEFAULT_MEMBERS = 2000;
export const MIN_MEMBERS = 3;

const BATCH_SIZE = 500;

/**
 * Loads invented members and the demo accounts into an empty database, all or nothing, and says whether it was
 * empty. The same options give the same data.
 */
export async function loadDemo(
  db: Database,
  { members = DEFAULT_MEMBERS, now = new Date() }: { members?: number; now?: Date } = {},
): Promise<boolean> {
  const passwordHash = await hashPassword(DEMO_PASSWORD);
  const random = seededRandom(19_840_229);
  const people = Array.from({ length: members }, (_, index) => {
    const id = index + 1;
    const demo = DEMO_ACCOUNTS.find(({ memberId }) => memberId === id);
    const name = demo?.name ?? inventName(random);
    return {
      id,
      name,
      email: demo?.email ?? inventEmail(name, id),
      frozen: id % 250 === 2 ? 1 : 0,
      demo,
    } as const;
  });
  const balances = new Map(
    inventHistory(members, now).map((entry) => [entry.memberId, entry.balanceAfterCents]),
  );

  const memberRows = people.values().map(({ id, name, frozen }) => ({
    id,
    name,
    frozen,
    sortKey: sortKey(name),
    details: JSON.stringify(inventDetails(random)),
    balanceCents: balances.get(id) ?? 0,
    joinedAt: new Date(now.getTime() - HISTORY_MS * (2 - id / members)).toISOString(),
  }));
  const demoAccountRows = DEMO_ACCOUNTS.map(({ email, name, memberId, staff }) => {
    return {
      email,
      memberId,
      name: memberId ? null : name,
      passwordHash,
      staff: staff ? 1 : 0,
      demo: 1,
    } as const;
  });
  const otherAccountRows = people
    .filter(({ demo }) => !demo)
    .map(({ id, email }) => ({ memberId: id, email }));

  return fillIfEmpty(db, async (trx) => {
    await insertAll(trx, "members", memberRows);
    await insertAll(trx, "searchKeys", people.values().flatMap(searchKeyRows));
    await insertAll(trx, "accounts", demoAccountRows);
    await insertAll(trx, "accounts", otherAccountRows);
    await insertAll(trx, "ledger", inventHistory(members, now));
    if (isPostgres(trx)) {
      // The members came with their own ids, and the planner has yet to learn the tables' sizes.
      await sql`select setval(pg_get_serial_sequence('members', 'id'), ${members})`.execute(trx);
      await sql`analyze members, search_keys, accounts, ledger`.execute(trx);
    }
  });
}

export async function holdsDemo(db: Database): Promise<boolean> {
  return Boolean(
    await db.selectFrom("accounts").select("id").where("demo", "=", 1).limit(1).executeTakeFirst(),
  );
}

async function insertAll<Table extends keyof Tables>(
  trx: Database,
  table: Table,
  rows: Iterable<Insertable<Tables[Table]>>,
): Promise<void> {
  const batch: Insertable<Tables[Table]>[] = [];
  const flush = (): Promise<unknown> => trx.insertInto(table).values(batch.splice(0)).execute();
  for (const row of rows) {
    if (batch.push(row) === BATCH_SIZE) await flush();
  }
  if (batch.length > 0) await flush();
}
