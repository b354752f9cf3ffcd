import { sql } from "kysely";
import type { Expression, SelectQueryBuilder, SqlBool } from "kysely";

export const PAGE_SIZE = 25;

/** A cursor from an earlier page. One that is broken, or leads nowhere, gives the first page. */
export interface Cursors {
  after?: string;
  before?: string;
}

export interface Page<Row> {
  rows: Row[];
  /** The `before` of the previous page, if there is one. */
  previous?: string;
  /** The `after` of the next page, if there is one. */
  next?: string;
}

/** The entries of an index on the columns (`key`, `id`) whose key starts with `prefix`. */
interface Range {
  key: string;
  id: string;
  prefix: string;
}

interface Position {
  key: string;
  id: number;
}

/** Reads a page by seeking in an index, so that its cost depends on neither the page's number nor the total. */
export async function readPage<Tables, From extends keyof Tables, Row extends { id: number }>(
  query: SelectQueryBuilder<Tables, From, Row>,
  range: Range,
  cursors: Cursors,
): Promise<Page<Row>> {
  const [key, id] = [sql.ref<string>(range.key), sql.ref(range.id)];
  const first = { key: range.prefix, id: 0 };
  const last = { key: endOf(range.prefix), id: 0 };
  const between = (from: Position, to: Position, order: "asc" | "desc"): Promise<(Row & Position)[]> =>
    query
      .select(key.as("key"))
      .where(sql<SqlBool>`(${key}, ${id}) > (${from.key}, ${from.id})`)
      .where(sql<SqlBool>`(${key}, ${id}) < (${to.key}, ${to.id})`)
      .orderBy(key, order)
      .orderBy(id, order)
      .limit(PAGE_SIZE + 1)
      .$castTo<Row & Position>()
      .execute();

  const before = decode(cursors.before, range.prefix);
  const earlier = before ? await between(first, before, "desc") : [];
  if (earlier.length > PAGE_SIZE) return page(earlier.slice(0, PAGE_SIZE).reverse(), true, true);

  const after = decode(cursors.after, range.prefix);
  const later = after ? await between(after, last, "asc") : [];
  const rows = later.length > 0 ? later : await between(first, last, "asc");
  return page(rows.slice(0, PAGE_SIZE), later.length > 0, rows.length > PAGE_SIZE);
}

/** Unlike `like`, a range uses the index on both databases, and has no special characters. */
export function startsWith(column: string, prefix: string): Expression<SqlBool> {
  return sql`${sql.ref(column)} >= ${prefix} and ${sql.ref(column)} < ${endOf(prefix)}`;
}

function endOf(prefix: string): string {
  return `${prefix}\u{10FFFF}`;
}

function page<Row>(rows: (Row & Position)[], hasPrevious: boolean, hasNext: boolean): Page<Row> {
  return {
    rows,
    previous: hasPrevious ? encode(rows[0]) : undefined,
    next: hasNext ? encode(rows.at(-1)) : undefined,
  };
}

function encode(position: Position | undefined): string | undefined {
  return position && Buffer.from(`${position.id} ${position.key}`).toString("base64url");
}

function decode(cursor: string | undefined, prefix: string): Position | undefined {
  const text = Buffer.from(cursor ?? "", "base64url").toString();
  const [, id, key] = /^(\d{1,15}) (\P{Cc}+)$/u.exec(text) ?? [];
  return key?.startsWith(prefix) ? { key, id: Number(id) } : undefined;
}
