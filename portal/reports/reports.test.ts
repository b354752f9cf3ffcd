import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { book } from "../transactions/book.ts";
import { monthlyTotals } from "./monthly-totals.ts";
import { balanceRows, ledgerRows } from "./rows.ts";

describeDatabases(({ open, demo }) => {
  test("a paused report has not read ahead and keeps nobody from booking", async () => {
    const db = await demo(1000);
    const rows = balanceRows(db);
    const { value: first } = await rows.next();
    const { entry } = await book(db, {
      memberId: 1000,
      kind: "deposit",
      amountCents: 1,
      key: "k",
      bookedBy: 4,
    });
    const all = [first, ...(await Array.fromAsync(rows))];
    expect(all.map(({ id }) => id)).toEqual(Array.from({ length: 1000 }, (_, index) => index + 1));
    expect(all.at(-1).balanceCents).toBe(entry.balanceAfterCents);
  });

  test("monthly totals agree with the ledger", async () => {
    const db = await demo(300);
    const entries = await Array.fromAsync(ledgerRows(db));
    const sum = (month, kind) =>
      entries
        .filter((entry) => entry.bookedAt.startsWith(month) && entry.kind === kind)
        .reduce((total, entry) => total + Math.abs(entry.amountCents), 0);
    const totals = await monthlyTotals(db);
    expect(totals).toHaveLength(12);
    expect(totals[0].withdrawalCents).toBeGreaterThan(0);
    for (const { month, ...cents } of totals) {
      expect(cents).toEqual({
        depositCents: sum(month, "deposit"),
        withdrawalCents: sum(month, "withdrawal"),
      });
    }
  });

  test("an empty database has no rows, and months of zero", async () => {
    const db = await open();
    expect(await Array.fromAsync(ledgerRows(db))).toEqual([]);
    expect(await monthlyTotals(db, 2, new Date("2026-01-31"))).toEqual(
      ["2025-12", "2026-01"].map((month) => ({ month, depositCents: 0, withdrawalCents: 0 })),
    );
  });
});
