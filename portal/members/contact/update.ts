import { isDeepStrictEqual } from "node:util";
import { normalizeEmail } from "../../accounts/email.ts";
import { carryAttemptsOver } from "../../accounts/throttle.ts";
import { isUniqueViolation } from "../../database/errors.ts";
import type { Database } from "../../database/tables.ts";
import { findMember } from "../find.ts";
import { sortKey, tidyName } from "../names.ts";
import { reindexMember } from "../search-index.ts";
import type { Contact } from "./contact.ts";

export type ContactUpdate =
  | { status: "saved" }
  | { status: "stale"; current: Contact }
  | { status: "email-in-use" }
  | { status: "not-found" };

/** Saves contact details, unless they have been changed since `contact.version` was read. */
export async function updateContact(
  db: Database,
  memberId: number,
  contact: Contact,
): Promise<ContactUpdate> {
  const tidy = { ...contact, name: tidyName(contact.name), email: normalizeEmail(contact.email) };
  try {
    if (await db.transaction().execute((trx) => save(trx, memberId, tidy))) return { status: "saved" };
  } catch (error) {
    if (isUniqueViolation(error)) return { status: "email-in-use" };
    throw error;
  }
  const current = (await findMember(db, memberId))?.contact;
  if (!current) return { status: "not-found" };
  // If these very values are stored, the form was sent twice, which is not a conflict.
  const resent = isDeepStrictEqual(
    current,
    JSON.parse(JSON.stringify({ ...tidy, version: current.version })),
  );
  return resent ? { status: "saved" } : { status: "stale", current };
}

async function save(trx: Database, memberId: number, contact: Contact): Promise<boolean> {
  const { name, email, version, ...details } = contact;
  // The version comes from a hidden field, and PostgreSQL throws on what its column cannot hold.
  if (!Number.isInteger(version) || Math.abs(version) >= 2 ** 31 - 1) return false;
  const { numUpdatedRows } = await trx
    .updateTable("members")
    .set({ name, sortKey: sortKey(name), details: JSON.stringify(details), version: version + 1 })
    .where("id", "=", memberId)
    .where("version", "=", version)
    .executeTakeFirstOrThrow();
  if (numUpdatedRows === 0n) return false;
  const account = await trx
    .selectFrom("accounts")
    .select("email")
    .where("memberId", "=", memberId)
    .executeTakeFirstOrThrow();
  if (account.email !== email) await carryAttemptsOver(trx, account.email, email);
  await trx.updateTable("accounts").set({ email }).where("memberId", "=", memberId).execute();
  await reindexMember(trx, memberId);
  return true;
}
