import { createSession } from "koa-session";
import { expect, test } from "vitest";
import { describeDatabases } from "../../test/databases.ts";
import { serve } from "../../test/serve.ts";
import { DEMO_PASSWORD } from "../demo/accounts.ts";
import { authenticate } from "./authenticate.ts";
import { changePassword } from "./change-password.ts";
import { sessionStore } from "./session-store.ts";
import { findSessionUser, findUser } from "./users.ts";

/** `visit(id, act)` runs `act` in a request that has this session's cookie, and gives the id that is set. */
async function sessions(db) {
  let next;
  const { app, request, errors } = await serve((ctx) => session(ctx, () => next(ctx)));
  const session = createSession({ store: sessionStore(db), key: "id", signed: false }, app);
  const visit = async (id, act) => {
    next = act;
    const response = await request("/", { headers: id ? { cookie: `id=${id}` } : {} });
    expect(errors).toEqual([]);
    return /id=([^;]*)/.exec(response.headers.getSetCookie().at(-1))?.[1];
  };
  const signIn = (accountId, id) =>
    visit(id, async (ctx) => {
      ctx.session = { accountId };
      await ctx.session.regenerate();
    });
  return { visit, signIn };
}

describeDatabases(({ demo }) => {
  test("signing in renews the id, which is stored hashed, and data lasts between requests", async () => {
    const db = await demo();
    const { visit, signIn } = await sessions(db);
    const before = await signIn(2);
    const id = await signIn(1, before);
    await visit(id, (ctx) => (ctx.session.note = "nul\0"));
    let seen;
    await visit(id, (ctx) => (seen = ctx.session.toJSON()));
    expect(seen).toEqual({ accountId: 1, note: "nul\0" });
    expect(await findSessionUser(db, before)).toBeUndefined();
    expect(await findSessionUser(db, id)).toMatchObject({ name: "Émile Lefèvre" });
    expect(JSON.stringify(await db.selectFrom("sessions").selectAll().execute())).not.toContain(id);
  });

  test("a request that is still running does not undo a sign-out", async () => {
    const db = await demo();
    const { visit, signIn } = await sessions(db);
    const id = await signIn(1);
    await visit(id, async (slow) => {
      await visit(id, (ctx) => (ctx.session = null));
      slow.session.note = "late";
    });
    expect(await db.selectFrom("sessions").selectAll().execute()).toEqual([]);
  });

  test("expired and broken ids are no session, and expired rows are removed", async () => {
    const db = await demo();
    const store = sessionStore(db);
    await store.set("old", { accountId: 1 }, -1, { ctx: {} });
    for (const id of ["old", "\0", "\ud800", "x".repeat(10_000)]) {
      expect(await store.get(id, 0, { ctx: {} })).toBeUndefined();
      expect(await findSessionUser(db, id)).toBeUndefined();
    }
    await store.set("new", {}, "session", { ctx: {} });
    expect(await db.selectFrom("sessions").select("data").execute()).toEqual([{ data: "{}" }]);
  });

  test("changing a password needs the old one, and ends that account's sessions alone", async () => {
    const db = await demo();
    const { signIn } = await sessions(db);
    const ids = [await signIn(1), await signIn(1), await signIn(2)];
    const alive = () => Promise.all(ids.map(async (id) => Boolean(await findSessionUser(db, id))));
    const user = await findUser(db, 1);
    const change = async (currentPassword, newPassword) =>
      (await changePassword(db, user.id, { currentPassword, newPassword })).status;

    expect(await change("wrong", "a new password")).toBe("wrong-password");
    expect(await change(DEMO_PASSWORD, "short")).toBe("password-too-short");
    expect(await alive()).toEqual([true, true, true]);
    expect(await change(DEMO_PASSWORD, "a new password")).toBe("changed");
    expect(await alive()).toEqual([false, false, true]);
    expect((await authenticate(db, { ...user, password: DEMO_PASSWORD })).status).toBe("wrong-password");
    expect((await authenticate(db, { ...user, password: "a new password" })).status).toBe("authenticated");
  });
});
