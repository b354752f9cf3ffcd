import type { Socket } from "node:net";
import { PostgresDialect, PostgresIntrospector } from "kysely";
import type { Dialect, Kysely } from "kysely";
import pg from "pg";

const CONNECT_TIMEOUT_MS = 3000;

/** While the server is away, queries fail within about `timeoutMs`. They work again once it is back. */
export function postgresDialect(url: string, timeoutMs: number): Dialect {
  // Counts, sums and cents all stay below 2^53.
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, Number);
  types.setTypeParser(pg.types.builtins.NUMERIC, Number);

  const pool = new pg.Pool({
    connectionString: url,
    types,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    statement_timeout: timeoutMs,
    idle_in_transaction_session_timeout: 2 * timeoutMs,
  });

  // An error event that nobody hears ends the process. The query that it hits, if any, is rejected as well.
  pool.on("error", () => {});
  pool.on("connect", (client) => {
    client.on("error", () => {});
    socketOf(client).on("timeout", () => socketOf(client).destroy());
  });
  // A connection is closed when the server stops answering. With pg's `query_timeout` it would go back into the
  // pool instead, perhaps in the middle of a transaction.
  pool.on("acquire", (client) => socketOf(client).setTimeout(timeoutMs + 1000));
  pool.on("release", (_error, client) => socketOf(client).setTimeout(0));

  return new PostgresDialect({ pool });
}

export function isPostgres(db: Pick<Kysely<unknown>, "introspection">): boolean {
  return db.introspection instanceof PostgresIntrospector;
}

function socketOf(client: pg.PoolClient): Socket {
  return (client as unknown as pg.Client).connection.stream as Socket;
}
