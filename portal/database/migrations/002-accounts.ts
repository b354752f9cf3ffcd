import { sql } from "kysely";
import type { Kysely } from "kysely";
import { columnTypes } from "../column-types.ts";

export async function up(db: Kysely<unknown>): Promise<void> {
  const { id, sortedText } = columnTypes(db);
  const statements = [
    sql`create table accounts (
      id ${id},
      email ${sortedText} not null unique,
      member_id bigint unique references members,
      name text,
      password_hash text,
      staff integer not null default 0,
      demo integer not null default 0,
      check (member_id is not null or name is not null)
    )`,
    sql`create table sessions (
      id_hash text primary key,
      account_id bigint references accounts,
      data text not null,
      expires_at ${sortedText} not null
    )`,
    sql`create index sessions_by_account on sessions (account_id)`,
    sql`create index sessions_by_expiry on sessions (expires_at)`,
    sql`create table password_attempts (
      email_hash text primary key,
      attempts integer not null,
      next_at ${sortedText} not null
    )`,
    sql`create index password_attempts_by_time on password_attempts (next_at)`,
  ];
  for (const statement of statements) await statement.execute(db);
}
