import { sql } from "kysely";
import type { SelectQueryBuilder } from "kysely";
import { normalizeEmail } from "../../accounts/email.ts";
import type { Database, Tables } from "../../database/tables.ts";
import { parseMemberId } from "../find.ts";
import type { MemberSummary } from "../find.ts";
import { emailKey, OTHER_SCRIPTS, searchTerms, sortKey, underInitial } from "../names.ts";
import { readPage, startsWith } from "./paging.ts";
import type { Cursors, Page } from "./paging.ts";

export const LETTERS: readonly string[] = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ", "other"];

const MAX_TERMS = 8;

export interface MemberFilter extends Cursors {
  /** One of `LETTERS`, in any case. Anything else lists everyone. */
  letter?: string;
  /** Beginnings of a name's words, the beginning of an email address, or a member number. Overrides `letter`. */
  q?: string;
  /** Lists frozen members only. */
  frozen?: boolean;
}

type Row = Omit<MemberSummary, "frozen"> & { frozen: number };
type Members = SelectQueryBuilder<Tables, "members" | "accounts", Row>;

// A literal, or the planner cannot tell that a partial index applies.
const FROZEN = sql.lit(1 as const);

/** One page of members, in the order of their names; a search sorts by the word that matched. */
export async function listMembers(db: Database, filter: MemberFilter = {}): Promise<Page<MemberSummary>> {
  const members = db
    .selectFrom("members")
    .innerJoin("accounts", "accounts.memberId", "members.id")
    .select(["members.id", "members.name", "email", "members.frozen", "balanceCents"]);
  const q = filter.q?.trim();
  const page = await (q ? search(members, q, filter) : byLetter(members, filter));
  const rows = page.rows.map(({ id, name, email, frozen, balanceCents }) => {
    return { id, name, email, frozen: frozen === 1, balanceCents };
  });
  return { ...page, rows };
}

function byLetter(members: Members, filter: MemberFilter): Promise<Page<Row>> {
  const letter = sortKey(filter.letter ?? "");
  const prefix = letter === "other" ? OTHER_SCRIPTS : /^[a-z]$/.test(letter) ? letter : "";
  const chosen = filter.frozen ? members.where("frozen", "=", FROZEN) : members;
  return readPage(chosen, { key: "sortKey", id: "members.id", prefix }, filter);
}

async function search(members: Members, q: string, filter: MemberFilter): Promise<Page<Row>> {
  const id = parseMemberId(q.normalize("NFKC").replace(/^#?\s*0*/, ""));
  const numbered = id && (await members.where("members.id", "=", id).executeTakeFirst());
  if (numbered) return { rows: filter.frozen && !numbered.frozen ? [] : [numbered] };

  const terms = q.includes("@") ? [] : searchTerms(q).slice(0, MAX_TERMS);
  const named = await byName(members, terms, filter);
  return named.rows.length > 0 ? named : byKey(members, emailKey(normalizeEmail(q)), [], filter);
}

async function byName(members: Members, terms: string[], filter: MemberFilter): Promise<Page<Row>> {
  // The outer terms choose the rows, since neighbours often go together and narrow nothing: van der Berg.
  const outer = terms.filter((_, index) => index === 0 || index === terms.length - 1);
  const [longer, shorter] = outer.sort((a, b) => b.length - a.length);
  if (!longer) return { rows: [] };
  const others = terms.filter((term) => term !== longer);
  return byKey(members, shorter ? underInitial(shorter, longer) : longer, others, filter);
}

/** The members who have a key that starts with `prefix`, and one for each of the `terms`. */
function byKey(members: Members, prefix: string, terms: string[], filter: MemberFilter): Promise<Page<Row>> {
  const keys = sql`select 1 from search_keys where member_id = hit.member_id`;
  let hits = members.innerJoin("searchKeys as hit", "hit.memberId", "members.id");
  if (filter.frozen) hits = hits.where("hit.frozen", "=", FROZEN);
  for (const term of terms) {
    hits = hits.where(sql<boolean>`exists (${keys} and ${startsWith("key", term)})`);
  }
  // Anna Andersen has two keys that start with "an". Only the first counts.
  hits = hits.where(sql<boolean>`not exists (${keys} and key >= ${prefix} and key < hit.key)`);
  return readPage(hits, { key: "hit.key", id: "hit.memberId", prefix }, filter);
}
