// What the fault tests look for in the database.
import { sql } from "kysely";
import { expect } from "vitest";
import { digest } from "../../portal/database/digest.ts";

export const toEntry = ({ id, key, euros }) => `${digest(key)} ${id} ${euros * 100}`;

export async function bookedOnce(db) {
  const rows = await db.selectFrom("ledger").selectAll().where("keyHash", "is not", null).execute();
  expect(new Set(rows.map(({ keyHash }) => keyHash)).size).toBe(rows.length);
  return rows.map((row) => `${row.keyHash} ${row.memberId} ${row.amountCents}`).sort();
}

export async function membersOutOfBalance(db) {
  const { rows } = await sql`select id from members where balance_cents <>
    (select coalesce(sum(amount_cents), 0) from ledger where member_id = members.id)`.execute(db);
  return rows;
}
