import { expect, test } from "vitest";
import { describeDatabases, inProcesses, temporaryFolder } from "../../test/databases.ts";
import { addFirstStaff } from "../accounts/first-staff.ts";
import { loadDemo } from "../demo/load.ts";
import { fillIfEmpty, isEmpty } from "./fill-if-empty.ts";
import { startDatabase } from "./start.ts";

async function holds(location, host) {
  const started = await startDatabase({ ...location, host });
  await started.db.destroy();
  return started.holds;
}

describeDatabases(({ place, open }) => {
  test("processes that start together migrate once, and load the demo only without DATABASE_URL", async () => {
    const location = await place();
    const printed = await inProcesses(
      3,
      `import { startDatabase } from "./portal/database/start.ts";
      const { db, holds } = await startDatabase(${JSON.stringify({ ...location, host: "127.0.0.1" })});
      console.log(holds, (await db.selectFrom("members").select("id").execute()).length);
      await db.destroy();`,
    );
    expect(printed).toEqual(Array(3).fill(location.databaseUrl ? "nothing 0" : "demo 2000"));
  });

  test("the demo accounts are served on loopback only, also under other addresses", async () => {
    const location = await place();
    const db = await open(location);
    await loadDemo(db, { members: 3 });
    await db
      .updateTable("accounts")
      .set((eb) => ({ email: eb("email", "||", ".test") }))
      .execute();
    for (const host of ["localhost", "127.0.0.2", "::1"]) expect(await holds(location, host)).toBe("demo");
    for (const host of ["0.0.0.0", "::", "127.example.org"]) {
      await expect(holds(location, host)).rejects.toThrow(/^HOST .* demo accounts/);
    }
  });

  test("a public or real database never gets demo data", async () => {
    const location = await place();
    expect(await holds(location, "0.0.0.0")).toBe("nothing");
    await addFirstStaff(await open(location), {
      email: "staff@example.org",
      name: "Ada",
      password: "long enough",
    });
    expect(await holds(location, "0.0.0.0")).toBe("real");
    expect(await holds(location, "127.0.0.1")).toBe("real");
  });

  test("of two loads at once one happens, and a failed one leaves nothing", async () => {
    const db = await open();
    const failing = fillIfEmpty(db, async (trx) => {
      await trx.insertInto("accounts").values({ email: "a@example.org", name: "A" }).execute();
      throw new Error("halfway");
    });
    await expect(failing).rejects.toThrow("halfway");
    expect(await isEmpty(db)).toBe(true);
    const loads = await Promise.all([loadDemo(db, { members: 200 }), loadDemo(db, { members: 200 })]);
    expect(loads.sort()).toEqual([false, true]);
  });
});

test("a DATA_DIR that cannot hold the database is named", async () => {
  const dataDir = `${temporaryFolder()}/${"x".repeat(300)}`;
  await expect(holds({ dataDir }, "127.0.0.1")).rejects.toThrow(/in DATA_DIR/);
});
