import type { Expression } from "kysely";
import { compileOnce } from "../database/compile-once.ts";
import type { Database } from "../database/tables.ts";
import { findSession } from "./session-store.ts";

/** Someone who can sign in: a member, staff, or both. */
export interface User {
  id: number;
  email: string;
  name: string;
  staff: boolean;
  memberId: number | null;
}

export async function findUser(db: Database, accountId: number | undefined): Promise<User | undefined> {
  if (accountId === undefined) return undefined;
  const [row] = await selectUser(db, accountId);
  return row && { ...row, staff: row.staff === 1 };
}

/** Who is signed in to a session at this moment. For event streams, which outlast a sign-out. */
export async function findSessionUser(db: Database, sessionId: string): Promise<User | undefined> {
  const session = await findSession(db, sessionId);
  return findUser(db, session?.accountId ?? undefined);
}

const selectUser = compileOnce((db, accountId: Expression<number>) =>
  db
    .selectFrom("accounts")
    .leftJoin("members", "members.id", "accounts.memberId")
    .select(["accounts.id", "email", "staff", "memberId"])
    .select((eb) => eb.fn.coalesce("members.name", "accounts.name").$notNull().as("name"))
    .where("accounts.id", "=", accountId),
);
