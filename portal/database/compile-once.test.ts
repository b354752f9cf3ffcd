import { expect, test, vi } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { compileOnce } from "./compile-once.ts";

const build = vi.fn((db, email, id) =>
  db
    .selectFrom("accounts")
    .select(["id", "memberId"])
    .where("id", ">=", id)
    .where("staff", "=", 0)
    .where("email", "!=", email)
    .orderBy("id"),
);
const selectOthers = compileOnce(build);

describeDatabases(({ demo }) => {
  test("the SQL is built once, and each call gets the present rows for its own values", async () => {
    const db = await demo();
    build.mockClear();
    expect(await selectOthers(db, "member@example.org", 1)).toEqual([{ id: 2, memberId: 2 }]);
    expect(await selectOthers(db, "' or ''='", 1)).toHaveLength(2);
    expect(await selectOthers(db, "", 10 ** 15 - 1)).toEqual([]);
    await db.updateTable("accounts").set({ staff: 1 }).where("id", "=", 2).execute();
    expect(await selectOthers(db, "member@example.org", 1)).toEqual([]);
    expect(build).toHaveBeenCalledOnce();
  });

  test("in a transaction it sees that transaction's changes", async () => {
    const db = await demo();
    await selectOthers(db, "", 1);
    await db.transaction().execute(async (trx) => {
      await trx.updateTable("accounts").set({ staff: 1 }).execute();
      expect(await selectOthers(trx, "", 1)).toEqual([]);
    });
  });
});
