import type { Expression } from "kysely";
import { compileOnce } from "../database/compile-once.ts";
import type { Database } from "../database/tables.ts";
import type { Contact, ContactDetails } from "./contact/contact.ts";

export interface MemberSummary {
  id: number;
  name: string;
  email: string;
  frozen: boolean;
  balanceCents: number;
}

export interface Member extends MemberSummary {
  joinedAt: string;
  contact: Contact;
}

/** Takes the id as it comes in a URL. What is no member's id gives `undefined`. */
export async function findMember(db: Database, id: string | number | undefined): Promise<Member | undefined> {
  const memberId = parseMemberId(id);
  if (memberId === undefined) return undefined;
  const [row] = await selectMember(db, memberId);
  if (!row) return undefined;
  const { details, version, ...member } = row;
  const contact = { name: row.name, email: row.email, version, ...(JSON.parse(details) as ContactDetails) };
  return { ...member, frozen: row.frozen === 1, contact };
}

/** Each id has one spelling, so that a guard and a handler cannot read a URL differently. */
export function parseMemberId(id: string | number | undefined): number | undefined {
  return /^[1-9]\d{0,14}$/.test(String(id)) ? Number(id) : undefined;
}

const selectMember = compileOnce((db, memberId: Expression<number>) =>
  db
    .selectFrom("members")
    .innerJoin("accounts", "accounts.memberId", "members.id")
    .select([
      "members.id",
      "members.name",
      "email",
      "frozen",
      "balanceCents",
      "joinedAt",
      "details",
      "version",
    ])
    .where("members.id", "=", memberId),
);
