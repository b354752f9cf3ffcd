import { type Compilable, type CompiledQuery, type Expression, sql } from "kysely";
import type { Database } from "./tables.ts";

type Placeholders<Values> = { [Index in keyof Values]: Expression<Values[Index]> };

/**
 * For the queries that run on every page, where building the SQL takes longer than running it. Only the SQL is
 * kept, and each call asks the database. The values are texts or whole numbers.
 *
 * ```ts
 * const selectName = compileOnce((db, id: Expression<number>) => db.selectFrom("members").select("name").where("id", "=", id));
 * await selectName(db, 1); // [{ name: "Émile Lefèvre" }]
 * ```
 */
export function compileOnce<Values extends (string | number)[], Row>(
  build: (db: Database, ...placeholders: Placeholders<Values>) => Compilable<Row>,
): (db: Database, ...values: Values) => Promise<Row[]> {
  // By database, since SQLite and PostgreSQL spell a query differently.
  const compiled = new WeakMap<Database, CompiledQuery<Row>>();

  return async (db, ...values) => {
    let query = compiled.get(db);
    if (!query) {
      const placeholders = values.map(placeholderFor);
      query = build(db, ...(placeholders as Placeholders<Values>)).compile();
      compiled.set(db, query);
    }
    const parameters = query.parameters.map((each) =>
      each instanceof Placeholder ? values[each.index] : each,
    );
    const { rows } = await db.executeQuery<Row>({ ...query, parameters });
    return rows;
  };
}

function placeholderFor(value: string | number, index: number): Expression<unknown> {
  const placeholder = new Placeholder(index);
  // Given a bare number, SQLite plans the query anew each time, to see whether a partial index fits that value.
  return typeof value === "number" ? sql`cast(${placeholder} as bigint)` : sql.val(placeholder);
}

class Placeholder {
  readonly index: number;

  constructor(index: number) {
    this.index = index;
  }
}
