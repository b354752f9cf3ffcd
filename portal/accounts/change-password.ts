import { digest } from "../database/digest.ts";
import type { Database } from "../database/tables.ts";
import { authenticate } from "./authenticate.ts";
import type { AuthenticationRefusal } from "./authenticate.ts";
import { hashPassword, refusePassword } from "./passwords.ts";
import type { PasswordRefusal } from "./passwords.ts";
import type { User } from "./users.ts";

/** Sets a new password, and ends all the account's sessions but `sessionId` (`ctx.session.externalKey`). */
export async function changePassword(
  db: Database,
  user: User,
  change: { currentPassword: string; newPassword: string; sessionId: string },
): Promise<{ status: "changed" } | AuthenticationRefusal | PasswordRefusal> {
  const refusal = refusePassword(change.newPassword);
  if (refusal) return refusal;
  const proof = await authenticate(db, { email: user.email, password: change.currentPassword });
  if (proof.status !== "authenticated") return proof;

  const { id } = proof.user;
  const passwordHash = await hashPassword(change.newPassword);
  await db.transaction().execute(async (trx) => {
    await trx.updateTable("accounts").set({ passwordHash }).where("id", "=", id).execute();
    await trx
      .deleteFrom("sessions")
      .where("accountId", "=", id)
      .where("idHash", "!=", digest(change.sessionId))
      .execute();
  });
  return { status: "changed" };
}
