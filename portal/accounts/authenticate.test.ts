import { scrypt } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { DEMO_PASSWORD } from "../demo/accounts.ts";
import { findMember } from "../members/find.ts";
import { authenticate } from "./authenticate.ts";
import { claimAttempt } from "./throttle.ts";

vi.mock("node:crypto", async (original) => {
  const crypto = await original();
  return { ...crypto, scrypt: vi.fn(crypto.scrypt) };
});

describeDatabases(({ open, demo }) => {
  test("an address ignores case and outer spaces, and a password does not", async () => {
    const db = await demo();
    const email = " Member@Example.ORG\u00a0";
    expect(await authenticate(db, { email, password: DEMO_PASSWORD })).toMatchObject({
      user: { memberId: 1 },
    });
    expect(await authenticate(db, { email, password: "Waymark-demo" })).toEqual({ status: "wrong-password" });
  });

  test("known, unknown and passwordless accounts get the same answer for the same work", async () => {
    const db = await demo(4);
    const emails = [
      "member@example.org",
      "nobody@example.org",
      "nul\0@example.org",
      (await findMember(db, 4)).email,
    ];
    scrypt.mockClear();
    for (const email of emails) {
      expect(await authenticate(db, { email, password: "" })).toEqual({ status: "wrong-password" });
    }
    const costs = scrypt.mock.calls.map((call) => call[3]);
    expect(costs).toEqual(emails.map(() => costs[0]));
  });

  test.each(["member@example.org", "nobody@example.org"])(
    "of many attempts at once on %s, five count",
    async (email) => {
      const db = await demo();
      const spellings = Array.from({ length: 20 }, (_, spaces) => email + " ".repeat(spaces));
      const results = await Promise.all(
        spellings.map((each) => authenticate(db, { email: each, password: "guess" })),
      );
      expect(results.filter(({ status }) => status === "wrong-password")).toHaveLength(5);
      expect((await authenticate(db, { email, password: DEMO_PASSWORD })).status).toBe("throttled");
      expect((await authenticate(db, { email: "both@example.org", password: DEMO_PASSWORD })).status).toBe(
        "authenticated",
      );
    },
  );

  test("the right password clears the count", async () => {
    const db = await demo();
    const email = "member@example.org";
    for (let attempt = 0; attempt < 4; attempt++) await claimAttempt(db, email);
    await authenticate(db, { email, password: DEMO_PASSWORD });
    expect(await claimAttempt(db, email)).toBe(0);
  });

  test("the wait doubles up to a quarter of an hour, and is forgotten after a day", async () => {
    const db = await open();
    vi.setSystemTime("2026-01-01");
    onTestFinished(() => void vi.useRealTimers());
    const waits = [];
    while (waits.length < 8) {
      const seconds = await claimAttempt(db, "a@example.org");
      if (seconds > 0) waits.push(seconds);
      vi.setSystemTime(Date.now() + seconds * 1000);
    }
    expect(waits).toEqual([15, 30, 60, 120, 240, 480, 900, 900]);
    vi.setSystemTime("2026-01-03");
    expect([await claimAttempt(db, "a@example.org"), await claimAttempt(db, "a@example.org")]).toEqual([
      0, 0,
    ]);
  });
});
