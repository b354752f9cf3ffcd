import type { Database } from "../database/tables.ts";
import { normalizeEmail } from "./email.ts";
import { type Busy, unlessBusy } from "./hashing-queue.ts";
import { verifyPassword } from "./passwords.ts";
import { claimAttempt, forgetAttempts, type Throttled } from "./throttle.ts";
import { findUser } from "./users.ts";
import type { User } from "./users.ts";

export type AuthenticationRefusal = { status: "wrong-password" } | Throttled | Busy;

type Outcome = { status: "authenticated"; user: User } | AuthenticationRefusal;

/** Checks a password. An unknown address gets the same answers as a known one, after the same work. */
export function authenticate(
  db: Database,
  credentials: { email: string; password: string },
): Promise<Outcome> {
  return unlessBusy(() => checkPassword(db, normalizeEmail(credentials.email), credentials.password));
}

async function checkPassword(db: Database, email: string, password: string): Promise<Outcome> {
  const waitSeconds = await claimAttempt(db, email);
  if (waitSeconds > 0) return { status: "throttled", waitSeconds };

  const lookup = db.selectFrom("accounts").select(["id", "passwordHash"]).where("email", "=", email);
  const hash = (await lookup.executeTakeFirst())?.passwordHash;
  if (!(await verifyPassword(password, hash))) return { status: "wrong-password" };

  await forgetAttempts(db, email);
  // Hashing is slow enough for the password to have been changed meanwhile.
  const account = await lookup.executeTakeFirst();
  const user = account?.passwordHash === hash && (await findUser(db, account?.id));
  return user ? { status: "authenticated", user } : { status: "wrong-password" };
}
