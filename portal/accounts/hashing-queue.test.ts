import { scrypt } from "node:crypto";
import { createAgent } from "koa-waymark/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn, signIn } from "../../test/portal-app.ts";
import { DEMO_PASSWORD } from "../demo/accounts.ts";
import { authenticate } from "./authenticate.ts";
import { HASHES_AT_ONCE, QUEUE_LENGTH } from "./hashing-queue.ts";

vi.mock("node:crypto", async (original) => {
  const crypto = await original();
  return { ...crypto, scrypt: vi.fn(crypto.scrypt) };
});

/** Fills the queue with sign-ins whose hashes do not end before `release()`. */
async function fillQueue(db) {
  const { promise, resolve } = Promise.withResolvers();
  scrypt.mockClear();
  scrypt.mockImplementation((_password, _salt, bytes, _cost, done) => {
    promise.then(() => done(null, Buffer.alloc(bytes)));
  });
  const waiting = Array.from({ length: QUEUE_LENGTH }, (_, i) =>
    authenticate(db, { email: `${i}@example.org`, password: "guess" }),
  );
  async function release() {
    resolve();
    const results = await Promise.all(waiting);
    scrypt.mockReset();
    return results;
  }
  onTestFinished(release);
  const counted = async () => (await db.selectFrom("passwordAttempts").selectAll().execute()).length;
  await expect.poll(counted, { timeout: 20_000 }).toBe(QUEUE_LENGTH);
  return release;
}

describeDatabases(({ demo }) => {
  test("few hashes run at once, and the others get their turn", async () => {
    const db = await demo();
    const release = await fillQueue(db);
    expect((await createAgent(portalOn(db)).get("/help")).status).toBe(200);
    await expect.poll(() => scrypt.mock.calls.length).toBe(HASHES_AT_ONCE);
    expect(await release()).toEqual(Array(QUEUE_LENGTH).fill({ status: "wrong-password" }));
  });

  test("a full queue asks to try again, keeps what was typed, and counts no attempt", async () => {
    const db = await demo();
    const app = portalOn(db);
    const staff = await agentFor(app, "staff");
    const release = await fillQueue(db);

    const password = "a new password";
    const change = { currentPassword: DEMO_PASSWORD, newPassword: password, repeatedPassword: password };
    const added = await staff.post("/members/new", { name: "Ada", email: "ada@example.org", password });
    const answers = [added, await staff.post("/password", change)];
    for (let i = 0; i < 6; i++) answers.push(await signIn(createAgent(app), "member"));
    for (const { status, headers, text } of answers) {
      expect([status, headers.get("Retry-After")]).toEqual([503, "5"]);
      expect(text).toContain("Please try again in a few seconds.");
    }
    expect(added.find("[name=email]").attributes.value).toBe("ada@example.org");
    const german = await signIn(createAgent(app, { headers: { "Accept-Language": "de" } }), "member");
    expect(german.text).toContain("in ein paar Sekunden");

    await release();
    expect((await signIn(createAgent(app), "member")).url).toBe("/");
  });
});
