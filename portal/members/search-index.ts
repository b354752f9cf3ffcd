import type { Database, Tables } from "../database/tables.ts";
import { emailKey, nameKeys } from "./names.ts";

/** Call it in the transaction that changes a member's name, email address or standing. */
export async function reindexMember(trx: Database, memberId: number): Promise<void> {
  const member = await trx
    .selectFrom("members")
    .innerJoin("accounts", "accounts.memberId", "members.id")
    .select(["members.id", "members.name", "email", "frozen"])
    .where("members.id", "=", memberId)
    .executeTakeFirstOrThrow();
  await trx.deleteFrom("searchKeys").where("memberId", "=", memberId).execute();
  await trx.insertInto("searchKeys").values(searchKeyRows(member)).execute();
}

export function searchKeyRows(member: {
  id: number;
  name: string;
  email: string;
  frozen: 0 | 1;
}): Tables["searchKeys"][] {
  const keys = [...nameKeys(member.name), emailKey(member.email)];
  return keys.map((key) => ({ memberId: member.id, key, frozen: member.frozen }));
}
