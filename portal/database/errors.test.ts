import { once } from "node:events";
import { connect, createServer } from "node:net";
import { sql } from "kysely";
import { describe, expect, onTestFinished, test } from "vitest";
import { describeDatabases, temporaryFolder } from "../../test/databases.ts";
import { startPostgres, withoutServices } from "../../test/services.ts";
import { isDatabaseUnavailable } from "./errors.ts";
import { isEmpty } from "./fill-if-empty.ts";
import { openDatabase } from "./open.ts";
import { ping } from "./ping.ts";

const addAccount = (db, name = "A") =>
  db.insertInto("accounts").values({ email: "a@example.org", name }).execute();
const unavailable = (promise) => expect(promise).rejects.toSatisfy(isDatabaseUnavailable);

async function openImpatient(location) {
  const db = await openDatabase(location, 500);
  onTestFinished(() => db.destroy());
  return db;
}

describeDatabases(({ place, open }) => {
  test("a wrong query is no outage", async () => {
    const error = await sql`select nothing from nowhere`.execute(await open()).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Error);
    expect(isDatabaseUnavailable(error)).toBe(false);
  });

  test("a write that cannot get its lock in time is an outage", async () => {
    const location = await place();
    const [holder, waiter] = [await open(location), await openImpatient(location)];
    await holder.transaction().execute(async (trx) => {
      await addAccount(trx);
      await unavailable(addAccount(waiter));
    });
  });
});

test("a full SQLite database is an outage, also in a transaction", async () => {
  const db = await openImpatient({ dataDir: temporaryFolder() });
  await sql`pragma max_page_count = 1`.execute(db);
  await unavailable(db.transaction().execute((trx) => addAccount(trx, "x".repeat(100_000))));
});

describe.skipIf(withoutServices)("when PostgreSQL", () => {
  test("goes away in mid-transaction, queries fail as an outage until it is back", async () => {
    const postgres = await startPostgres();
    onTestFinished(postgres.remove);
    const location = { databaseUrl: postgres.url.replace("@", ":hunter2@") };
    const db = await openImpatient(location);
    await Promise.all([ping(db), ping(db)]);

    const interrupted = db.transaction().execute(async (trx) => {
      await addAccount(trx);
      await postgres.stop();
    });
    await unavailable(interrupted);
    await unavailable(ping(db));
    await expect(openDatabase(location)).rejects.toThrow(/^The database at DATABASE_URL(?!.*hunter2)/);

    await postgres.start();
    expect(await isEmpty(db)).toBe(true);
  });

  test("falls silent, queries fail as an outage and the connection is not used again", async () => {
    const postgres = await startPostgres();
    onTestFinished(postgres.remove);
    const upstreams = [];
    const relay = createServer((socket) => {
      const upstream = connect(postgres.port, "127.0.0.1");
      upstreams.push(upstream);
      socket
        .on("error", () => {})
        .pipe(upstream)
        .on("error", () => {})
        .pipe(socket);
    }).listen(0, "127.0.0.1");
    await once(relay, "listening");
    onTestFinished(() => void relay.close());
    const db = await openImpatient({
      databaseUrl: postgres.url.replace(postgres.port, relay.address().port),
    });
    await ping(db);

    for (const upstream of upstreams) upstream.unpipe();
    await unavailable(db.transaction().execute(addAccount));
    expect(await isEmpty(db)).toBe(true);
  });
});
