import { normalizeEmail } from "../../accounts/email.ts";
import { type Busy, unlessBusy } from "../../accounts/hashing-queue.ts";
import { hashPassword, refusePassword } from "../../accounts/passwords.ts";
import type { PasswordRefusal } from "../../accounts/passwords.ts";
import { isUniqueViolation } from "../../database/errors.ts";
import type { Database } from "../../database/tables.ts";
import { BLANK_DETAILS } from "../contact/contact.ts";
import { sortKey, tidyName } from "../names.ts";
import { reindexMember } from "../search-index.ts";

interface NewMember {
  name: string;
  email: string;
  password: string;
}

type Outcome = { status: "added"; id: number } | { status: "email-in-use" } | PasswordRefusal | Busy;

/** Adds a member, who can sign in at once with this address and password. */
export async function addMember(db: Database, member: NewMember): Promise<Outcome> {
  return refusePassword(member.password) ?? unlessBusy(() => insertMember(db, member));
}

async function insertMember(db: Database, member: NewMember): Promise<Outcome> {
  const name = tidyName(member.name);
  const email = normalizeEmail(member.email);
  const passwordHash = await hashPassword(member.password);
  const joinedAt = new Date().toISOString();
  try {
    return await db.transaction().execute(async (trx) => {
      const { id } = await trx
        .insertInto("members")
        .values({ name, sortKey: sortKey(name), details: JSON.stringify(BLANK_DETAILS), joinedAt })
        .returning("id")
        .executeTakeFirstOrThrow();
      await trx.insertInto("accounts").values({ email, passwordHash, memberId: id }).execute();
      await reindexMember(trx, id);
      return { status: "added", id };
    });
  } catch (error) {
    if (isUniqueViolation(error)) return { status: "email-in-use" };
    throw error;
  }
}
