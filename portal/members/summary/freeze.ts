import { sql } from "kysely";
import { compileOnce } from "../../database/compile-once.ts";
import type { Database } from "../../database/tables.ts";
import { reindexMember } from "../search-index.ts";

/** Freezes or unfreezes a member's account, and says whether the member exists. */
export function setFrozen(db: Database, memberId: number, frozen: boolean): Promise<boolean> {
  return db.transaction().execute(async (trx) => {
    const { numUpdatedRows } = await trx
      .updateTable("members")
      .set({ frozen: frozen ? 1 : 0 })
      .where("id", "=", memberId)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows > 0n) await reindexMember(trx, memberId);
    return numUpdatedRows > 0n;
  });
}

/** Reads only the index of frozen members, so every page can afford it. */
export async function countFrozen(db: Database): Promise<number> {
  const [row] = await selectFrozenCount(db);
  return row!.count;
}

const selectFrozenCount = compileOnce((db) =>
  db
    .selectFrom("members")
    .select((eb) => eb.fn.countAll<number>().as("count"))
    .where("frozen", "=", sql.lit(1)),
);
