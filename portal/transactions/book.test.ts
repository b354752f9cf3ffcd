import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { expect, test } from "vitest";
import { describeDatabases, inProcesses } from "../../test/databases.ts";
import { loadDemo } from "../demo/load.ts";
import { setFrozen } from "../members/summary/freeze.ts";
import { book } from "./book.ts";
import { balanceOf, recentActivity } from "./ledger.ts";
import { MAX_AMOUNT_CENTS, MAX_BALANCE_CENTS } from "./limits.ts";

const booking = (fields) => ({
  memberId: 1,
  kind: "deposit",
  amountCents: 100,
  key: randomUUID(),
  bookedBy: 1,
  ...fields,
});

describeDatabases(({ place, open, demo }) => {
  test("a form sent many times books once, and stays a success after a freeze", async () => {
    const db = await demo();
    const before = await balanceOf(db, 1);
    const form = booking({ key: "any\0text" });
    const results = await Promise.all(Array.from({ length: 8 }, () => book(db, form)));
    const [entry] = await recentActivity(db, 1);
    expect(entry).toMatchObject({ kind: "deposit", amountCents: 100, balanceAfterCents: before + 100 });
    expect(results).toMatchObject(Array(8).fill({ status: "booked", entry }));
    expect(results.filter(({ repeated }) => !repeated)).toHaveLength(1);

    await setFrozen(db, 1, true);
    expect(await book(db, form)).toEqual({ status: "booked", entry, repeated: true });
    expect(await book(db, { ...form, amountCents: 101 })).toEqual({ status: "key-reused", entry });
    expect(await book(db, { ...form, kind: "withdrawal" })).toEqual({ status: "key-reused", entry });
    expect(await book(db, booking())).toEqual({ status: "frozen" });
    expect(await book(db, { ...form, memberId: 3 })).toMatchObject({ status: "booked", repeated: false });
    expect(await balanceOf(db, 1)).toBe(before + 100);
  });

  test("withdrawals from several processes never overdraw", async () => {
    const location = await place();
    const db = await open(location);
    await loadDemo(db, { members: 3 });
    const before = await balanceOf(db, 1);
    const amountCents = Math.floor(before / 25);
    const printed = await inProcesses(
      2,
      `import { openDatabase } from "./portal/database/open.ts";
      import { book } from "./portal/transactions/book.ts";
      const db = await openDatabase(${JSON.stringify(location)});
      const form = ${JSON.stringify(booking({ kind: "withdrawal", amountCents }))};
      const results = await Promise.all(Array.from({ length: 20 }, () => book(db, { ...form, key: crypto.randomUUID() })));
      console.log(results.map(({ status }) => status).join());
      await db.destroy();`,
    );
    expect(printed.join().split(",").sort()).toEqual([
      ...Array(25).fill("booked"),
      ...Array(15).fill("insufficient-funds"),
    ]);
    const entries = await db
      .selectFrom("ledger")
      .selectAll()
      .where("memberId", "=", 1)
      .orderBy("id", "desc")
      .execute();
    expect(await balanceOf(db, 1)).toBe(before - 25 * amountCents);
    expect(entries.reduce((sum, entry) => sum + entry.amountCents, 0)).toBe(before - 25 * amountCents);
  });

  test("limits are exact, and a refusal leaves its key free", async () => {
    const db = await demo();
    const balanceCents = await balanceOf(db, 1);
    const all = booking({ kind: "withdrawal", amountCents: balanceCents });
    expect(await book(db, { ...all, amountCents: balanceCents + 1 })).toEqual({
      status: "insufficient-funds",
      balanceCents,
    });
    expect(await book(db, all)).toMatchObject({ entry: { balanceAfterCents: 0 } });
    for (const amountCents of [0, -1, 0.5, NaN, MAX_AMOUNT_CENTS + 1]) {
      expect((await book(db, booking({ amountCents }))).status).toBe("invalid-amount");
    }
    for (let total = 0; total < MAX_BALANCE_CENTS; total += MAX_AMOUNT_CENTS) {
      await book(db, booking({ amountCents: MAX_AMOUNT_CENTS }));
    }
    expect(await balanceOf(db, 1)).toBe(MAX_BALANCE_CENTS);
    expect((await book(db, booking({ amountCents: 1 }))).status).toBe("balance-limit");
    expect(await book(db, booking({ memberId: 99 }))).toEqual({ status: "not-found" });
  });

  test("the ledger cannot be changed", async () => {
    const location = await place();
    const db = await open(location);
    await loadDemo(db, { members: 3 });
    const changes = [
      sql`update ledger set booked_at = ''`,
      sql`delete from ledger`,
      location.databaseUrl ? sql`truncate ledger` : sql`insert or replace into ledger select * from ledger`,
    ];
    for (const change of changes) await expect(change.execute(db)).rejects.toThrow("append-only");
  });
});
