import { sql } from "kysely";
import type { Kysely } from "kysely";
import { columnTypes } from "../column-types.ts";
import { isPostgres } from "../postgres.ts";

export async function up(db: Kysely<unknown>): Promise<void> {
  const { id, sortedText } = columnTypes(db);
  const statements = [
    sql`create table members (
      id ${id},
      name text not null,
      sort_key ${sortedText} not null,
      details text not null,
      version integer not null default 1,
      frozen integer not null default 0,
      balance_cents bigint not null default 0 check (balance_cents >= 0),
      joined_at ${sortedText} not null
    )`,
    sql`create index members_by_name on members (sort_key, id)`,
    sql`create index frozen_members_by_name on members (sort_key, id) where frozen = 1`,
    sql`create table search_keys (
      member_id bigint not null references members,
      key ${sortedText} not null,
      frozen integer not null,
      primary key (member_id, key)
    ) ${isPostgres(db) ? sql`` : sql`without rowid`}`,
    sql`create index search_keys_by_key on search_keys (key, member_id)`,
    sql`create index frozen_search_keys_by_key on search_keys (key, member_id) where frozen = 1`,
  ];
  for (const statement of statements) await statement.execute(db);
}
