import type { Database } from "../database/tables.ts";
import type { AuthenticationRefusal } from "./authenticate.ts";
import { unlessBusy } from "./hashing-queue.ts";
import { hashPassword, refusePassword, verifyPassword } from "./passwords.ts";
import type { PasswordRefusal } from "./passwords.ts";
import { accountKey, claimAttempt, forgetAttempts } from "./throttle.ts";

interface PasswordChange {
  currentPassword: string;
  newPassword: string;
}

type Outcome = { status: "changed" } | AuthenticationRefusal | PasswordRefusal;

/** Sets a new password, and ends all the account's sessions. The caller starts a new one for the user at hand. */
export async function changePassword(
  db: Database,
  accountId: number,
  change: PasswordChange,
): Promise<Outcome> {
  return refusePassword(change.newPassword) ?? unlessBusy(() => checkAndChange(db, accountId, change));
}

async function checkAndChange(db: Database, accountId: number, change: PasswordChange): Promise<Outcome> {
  // Counted by account, apart from sign-ins, so that a stranger's guesses cannot keep the owner from this.
  const waitSeconds = await claimAttempt(db, accountKey(accountId));
  if (waitSeconds > 0) return { status: "throttled", waitSeconds };

  const { passwordHash: oldHash } = await db
    .selectFrom("accounts")
    .select("passwordHash")
    .where("id", "=", accountId)
    .executeTakeFirstOrThrow();
  if (!(await verifyPassword(change.currentPassword, oldHash))) return { status: "wrong-password" };
  await forgetAttempts(db, accountKey(accountId));

  const passwordHash = await hashPassword(change.newPassword);
  return db.transaction().execute(async (trx) => {
    // If another request has changed the password meanwhile, the one that was checked is not current any more.
    const { numUpdatedRows } = await trx
      .updateTable("accounts")
      .set({ passwordHash })
      .where("id", "=", accountId)
      .where("passwordHash", "=", oldHash)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows === 0n) return { status: "wrong-password" };
    await trx.deleteFrom("sessions").where("accountId", "=", accountId).execute();
    return { status: "changed" };
  });
}
