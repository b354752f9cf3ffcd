import { createAgent } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { agentFor, portalOn, signIn } from "../../test/portal-app.ts";
import { DEMO_PASSWORD } from "../demo/accounts.ts";
import { authenticate } from "./authenticate.ts";
import { changePassword } from "./change-password.ts";
import { claimAttempt } from "./throttle.ts";

function change(agent, currentPassword) {
  const newPassword = "a new password";
  return agent.post("/password", { currentPassword, newPassword, repeatedPassword: newPassword });
}

async function changeAddress(agent, email) {
  const saved = await (await agent.get("/members/1/contact")).submit("#contact", { email });
  expect(saved.url).toBe("/members/1");
}

describeDatabases(({ demo }) => {
  test("a stranger's guesses do not keep the owner from changing the password", async () => {
    const db = await demo();
    const app = portalOn(db);
    const owner = await agentFor(app, "member");
    for (let i = 0; i < 5; i++) await claimAttempt(db, "member@example.org");
    expect((await signIn(createAgent(app), "member")).status).toBe(429);
    expect((await change(owner, DEMO_PASSWORD)).url).toBe("/");
  });

  test("guesses at the current password are counted by account, whatever its address", async () => {
    const app = portalOn(await demo());
    const agent = await agentFor(app, "member");
    for (const guess of "abcd") expect((await change(agent, guess)).status).toBe(422);
    await changeAddress(agent, "new@example.org");
    expect((await change(agent, "e")).status).toBe(422);

    const refused = await change(agent, DEMO_PASSWORD);
    expect([refused.status, refused.headers.has("Retry-After")]).toEqual([429, true]);
    expect(refused.text).toContain("Too many wrong");
    expect((await signIn(createAgent(app), "new")).url).toBe("/");
  });

  test("a new address does not reset the count of sign-ins either", async () => {
    const db = await demo();
    const app = portalOn(db);
    const agent = await agentFor(app, "member");
    await claimAttempt(db, "new@example.org");
    for (let i = 0; i < 5; i++) await claimAttempt(db, "member@example.org");
    await changeAddress(agent, "new@example.org");
    expect((await signIn(createAgent(app), "new")).status).toBe(429);
  });

  test("of two changes at once, only one is told that it worked", async () => {
    const db = await demo();
    const passwords = ["the first password", "the second password"];
    const results = await Promise.all(
      passwords.map((newPassword) => changePassword(db, 1, { currentPassword: DEMO_PASSWORD, newPassword })),
    );
    const statuses = results.map(({ status }) => status);
    expect(statuses.toSorted()).toEqual(["changed", "wrong-password"]);
    const password = passwords[statuses.indexOf("changed")];
    expect((await authenticate(db, { email: "member@example.org", password })).status).toBe("authenticated");
  });
});
