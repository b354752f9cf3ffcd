import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { authenticate } from "../accounts/authenticate.ts";
import { findMember } from "../members/find.ts";
import { balanceRows, ledgerRows } from "../reports/rows.ts";
import { DEMO_ACCOUNTS, DEMO_PASSWORD } from "./accounts.ts";
import { loadDemo } from "./load.ts";

describeDatabases(({ open, demo }) => {
  test("each balance equals its ledger, which spans two years and never goes below zero", async () => {
    const db = await demo(2000);
    const entries = await Array.fromAsync(ledgerRows(db));
    const sums = new Map();
    for (const { memberId, amountCents, balanceAfterCents } of entries) {
      sums.set(memberId, (sums.get(memberId) ?? 0) + amountCents);
      expect(balanceAfterCents).toBe(Math.abs(sums.get(memberId)));
    }
    const members = await Array.fromAsync(balanceRows(db));
    expect(members).toHaveLength(2000);
    expect(members.filter(({ id, balanceCents }) => balanceCents !== (sums.get(id) ?? 0))).toEqual([]);
    expect((Date.parse(entries.at(-1).bookedAt) - Date.parse(entries[0].bookedAt)) / 86_400_000).toBeCloseTo(
      730,
      0,
    );
    expect(members[0].balanceCents).toBeGreaterThan(100_000);
  });

  test("the four accounts sign in with their roles, and only member 2 is frozen", async () => {
    const db = await demo();
    for (const { email, name, staff, memberId } of DEMO_ACCOUNTS) {
      const { user } = await authenticate(db, { email, password: DEMO_PASSWORD });
      expect(user).toEqual({ id: expect.any(Number), email, name, staff, memberId });
      if (memberId) expect((await findMember(db, memberId)).frozen).toBe(memberId === 2);
    }
  });

  test("the same options give the same data", async () => {
    const load = async () => {
      const db = await open();
      await loadDemo(db, { members: 50, now: new Date("2026-01-01") });
      return [await findMember(db, 50), await Array.fromAsync(ledgerRows(db))];
    };
    expect(await load()).toEqual(await load());
  });
});
