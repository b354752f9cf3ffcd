import { sql } from "kysely";
import type { Kysely } from "kysely";
import { columnTypes } from "../column-types.ts";
import { isPostgres } from "../postgres.ts";

const refusal = sql.lit("The ledger is append-only");

const postgresTriggers = [
  sql`create function refuse_ledger_change() returns trigger language plpgsql
    as $$ begin raise exception ${refusal}; end $$`,
  sql`create trigger ledger_is_append_only before update or delete or truncate on ledger
    execute function refuse_ledger_change()`,
];

const sqliteTriggers = [
  sql`create trigger ledger_refuses_update before update on ledger begin select raise(abort, ${refusal}); end`,
  sql`create trigger ledger_refuses_delete before delete on ledger begin select raise(abort, ${refusal}); end`,
];

export async function up(db: Kysely<unknown>): Promise<void> {
  const { id, sortedText } = columnTypes(db);
  const statements = [
    sql`create table ledger (
      id ${id},
      member_id bigint not null references members,
      kind text not null,
      amount_cents bigint not null,
      balance_after_cents bigint not null,
      booked_at ${sortedText} not null,
      booked_by bigint references accounts,
      key_hash text,
      check (kind = 'deposit' and amount_cents > 0 or kind = 'withdrawal' and amount_cents < 0)
    )`,
    sql`create index ledger_by_member on ledger (member_id, id)`,
    sql`create index ledger_by_time on ledger (booked_at, amount_cents)`,
    sql`create unique index ledger_by_key on ledger (member_id, key_hash) where key_hash is not null`,
    ...(isPostgres(db) ? postgresTriggers : sqliteTriggers),
  ];
  for (const statement of statements) await statement.execute(db);
}
