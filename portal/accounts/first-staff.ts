import { fillIfEmpty } from "../database/fill-if-empty.ts";
import type { Database } from "../database/tables.ts";
import { normalizeEmail } from "./email.ts";
import { hashPassword, refusePassword } from "./passwords.ts";
import type { PasswordRefusal } from "./passwords.ts";

/** Gives an empty database the staff account from which all members are added. */
export async function addFirstStaff(
  db: Database,
  { email, name, password }: { email: string; name: string; password: string },
): Promise<{ status: "added" } | { status: "not-empty" } | PasswordRefusal> {
  const refusal = refusePassword(password);
  if (refusal) return refusal;
  const passwordHash = await hashPassword(password);
  const added = await fillIfEmpty(db, (trx) =>
    trx
      .insertInto("accounts")
      .values({ email: normalizeEmail(email), name, passwordHash, staff: 1 })
      .execute(),
  );
  return { status: added ? "added" : "not-empty" };
}
