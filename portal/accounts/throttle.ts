import { digest } from "../database/digest.ts";
import type { Database } from "../database/tables.ts";

const FREE_ATTEMPTS = 5;
const FIRST_WAIT_MS = 15_000;
const LONGEST_WAIT_MS = 15 * 60_000;
const FORGET_AFTER_MS = 24 * 60 * 60_000;

export type Throttled = { status: "throttled"; waitSeconds: number };

/** Addresses are counted in lower case, so none can be mistaken for this. */
export function accountKey(accountId: number): string {
  return `Account ${accountId}`;
}

/**
 * Asks to try a password for an address, known or not, or for an `accountKey`. Gives 0, or the seconds to wait first.
 * The attempt counts as wrong until `forgetAttempts`, so sending many at once gains nothing.
 */
export async function claimAttempt(db: Database, key: string): Promise<number> {
  await db.deleteFrom("passwordAttempts").where("nextAt", "<", fromNow(-FORGET_AFTER_MS)).execute();
  const emailHash = digest(key);
  return db.transaction().execute(async (trx) => {
    // The update changes nothing, but locks the row.
    const { attempts, nextAt } = await trx
      .insertInto("passwordAttempts")
      .values({ emailHash, attempts: 0, nextAt: fromNow(0) })
      .onConflict((conflict) => conflict.column("emailHash").doUpdateSet({ emailHash }))
      .returning(["attempts", "nextAt"])
      .executeTakeFirstOrThrow();
    const remainingMs = Date.parse(nextAt) - Date.now();
    if (attempts >= FREE_ATTEMPTS && remainingMs > 0) return Math.ceil(remainingMs / 1000);

    await trx
      .updateTable("passwordAttempts")
      .set({ attempts: attempts + 1, nextAt: fromNow(waitAfter(attempts + 1)) })
      .where("emailHash", "=", emailHash)
      .execute();
    return 0;
  });
}

export async function forgetAttempts(db: Database, key: string): Promise<void> {
  await db.deleteFrom("passwordAttempts").where("emailHash", "=", digest(key)).execute();
}

/** Gives an account's new address the count of its old one. Otherwise each change of address would buy more guesses. */
export async function carryAttemptsOver(db: Database, oldEmail: string, newEmail: string): Promise<void> {
  const count = await db
    .selectFrom("passwordAttempts")
    .select(["attempts", "nextAt"])
    .where("emailHash", "=", digest(oldEmail))
    .executeTakeFirst();
  if (!count) return;
  await db
    .insertInto("passwordAttempts")
    .values({ emailHash: digest(newEmail), ...count })
    .onConflict((conflict) =>
      conflict.column("emailHash").doUpdateSet(count).where("passwordAttempts.attempts", "<", count.attempts),
    )
    .execute();
}

function waitAfter(attempts: number): number {
  if (attempts < FREE_ATTEMPTS) return 0;
  return Math.min(FIRST_WAIT_MS * 2 ** (attempts - FREE_ATTEMPTS), LONGEST_WAIT_MS);
}

function fromNow(ms: number): string {
  return new Date(Date.now() + ms).toISOString();
}
