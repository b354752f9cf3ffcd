import { setImmediate } from "node:timers/promises";
import type { Database } from "../database/tables.ts";
import { ENTRY_COLUMNS } from "../transactions/ledger.ts";
import type { Entry } from "../transactions/ledger.ts";

const BATCH_SIZE = 500;

export interface BalanceRow {
  id: number;
  name: string;
  frozen: boolean;
  balanceCents: number;
}

export interface LedgerRow extends Entry {
  memberId: number;
  name: string;
}

/** Every member's balance, by member number. */
export async function* balanceRows(db: Database): AsyncGenerator<BalanceRow> {
  const members = db.selectFrom("members").select(["id", "name", "frozen", "balanceCents"]).orderBy("id");
  for await (const row of inBatches((after) => members.where("id", ">", after).limit(BATCH_SIZE).execute())) {
    yield { ...row, frozen: row.frozen === 1 };
  }
}

/** The whole ledger, oldest first. */
export function ledgerRows(db: Database): AsyncGenerator<LedgerRow> {
  const entries = db
    .selectFrom("ledger")
    .innerJoin("members", "members.id", "ledger.memberId")
    .select([...ENTRY_COLUMNS, "memberId", "name"])
    .orderBy("ledger.id");
  return inBatches((after) => entries.where("ledger.id", ">", after).limit(BATCH_SIZE).execute());
}

/** A slow reader holds one batch and no connection. In return, the rows are not a snapshot of one moment. */
async function* inBatches<Row extends { id: number }>(
  read: (after: number) => Promise<Row[]>,
): AsyncGenerator<Row> {
  for (let after = 0; ;) {
    const rows = await read(after);
    yield* rows;
    const last = rows[BATCH_SIZE - 1];
    if (!last) return;
    after = last.id;
    // SQLite answers without ever leaving the event loop, which would starve other requests.
    await setImmediate();
  }
}
