import type { SessionOptions } from "koa-session";
import type { Expression } from "kysely";
import { compileOnce } from "../database/compile-once.ts";
import { digest } from "../database/digest.ts";
import type { Database } from "../database/tables.ts";

const DAY_MS = 24 * 60 * 60_000;

/** The `store` for koa-session. A session belongs to the account that its `accountId` names. */
export function sessionStore(db: Database): NonNullable<SessionOptions["store"]> {
  // The session that each request knows to be stored. That one is only ever updated, so a slow request
  // cannot bring it back after a sign-out.
  const stored = new WeakMap<object, string>();

  return {
    async get(id, _maxAge, { ctx }) {
      const row = await findSession(db, id);
      if (!row) return undefined;
      stored.set(ctx, id);
      return JSON.parse(row.data);
    },

    async set(id, session: { accountId?: number }, maxAge: number | "session", { ctx }) {
      const idHash = digest(id);
      const values = {
        accountId: session.accountId ?? null,
        data: JSON.stringify(session),
        expiresAt: new Date(Date.now() + (maxAge === "session" ? DAY_MS : maxAge)).toISOString(),
      };
      if (stored.get(ctx) === id) {
        await db.updateTable("sessions").set(values).where("idHash", "=", idHash).execute();
        return;
      }
      await db.deleteFrom("sessions").where("expiresAt", "<=", new Date().toISOString()).execute();
      await db
        .insertInto("sessions")
        .values({ idHash, ...values })
        .execute();
      stored.set(ctx, id);
    },

    async destroy(id) {
      await db.deleteFrom("sessions").where("idHash", "=", digest(id)).execute();
    },
  };
}

export async function findSession(
  db: Database,
  id: string,
): Promise<{ accountId: number | null; data: string } | undefined> {
  const [row] = await selectSession(db, digest(id), new Date().toISOString());
  return row;
}

const selectSession = compileOnce((db, idHash: Expression<string>, now: Expression<string>) =>
  db
    .selectFrom("sessions")
    .select(["accountId", "data"])
    .where("idHash", "=", idHash)
    .where("expiresAt", ">", now),
);
