import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeDatabases, temporaryFolder } from "../test/databases.ts";
import { authenticate } from "./accounts/authenticate.ts";
import { findMember } from "./members/find.ts";

const init = ["init", "--email", "Ada@example.org", "--name", "Ada Åström"];

function run({ dataDir, databaseUrl }, args, input = "") {
  const env = { DATA_DIR: dataDir, DATABASE_URL: databaseUrl };
  return spawnSync(process.execPath, [join(import.meta.dirname, "commands.ts"), ...args], {
    env,
    input,
    encoding: "utf8",
  });
}

describeDatabases(({ place, open }) => {
  test("demo fills an empty database, and neither command touches a filled one", async () => {
    const location = await place();
    expect(run(location, ["demo", "--members", "10"]).stdout).toContain("frozen@example.org");
    for (const args of [["demo"], init]) {
      expect(run(location, args)).toMatchObject({ status: 1, stderr: expect.stringContaining("not empty") });
    }
    const db = await open(location);
    expect([await findMember(db, 10), await findMember(db, 11)]).toMatchObject([{ id: 10 }, undefined]);
  });

  test.each([undefined, "from a pipe "])("init adds staff who can sign in (password: %s)", async (given) => {
    const location = await place();
    const { stdout } = run(location, given ? [...init, "--password-stdin"] : init, `${given}\n`);
    const password = given ?? /now: (\S+)/.exec(stdout)[1];
    const { user } = await authenticate(await open(location), { email: "ada@example.org", password });
    expect(user).toMatchObject({ name: "Ada Åström", staff: true, memberId: null });
  });
});

test("backup replaces no file, and leaves none behind when it fails", () => {
  const location = { dataDir: temporaryFolder() };
  const folder = temporaryFolder();
  const backUp = (name) => run(location, ["backup", "--out", join(folder, name)]);
  run(location, init);
  expect(backUp("first").status).toBe(0);
  expect(backUp("first").stderr).toContain("exists already");
  expect(backUp("no/folder").stderr).toContain("cannot be written");
  writeFileSync(join(location.dataDir, "portal.sqlite"), "not a database".repeat(100));
  expect(backUp("second").stderr).toContain("cannot be written");
  expect(readdirSync(folder)).toEqual(["first"]);
});

test.each([
  [[], "npm run portal:demo"],
  [["demo", "--members", "2"], "--members must"],
  [["backup"], "--out is missing"],
  [["backup", "--out", "copy.sqlite"], "holds no database"],
  [["init"], "--email must"],
  [[...init, "--password=hunter2"], "Unknown option '--password'"],
  [[...init, "--password-stdin"], "10 to 200 characters"],
])("%j is refused with %j", (args, message) => {
  const { status, stderr } = run({ dataDir: temporaryFolder() }, args);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/hunter2|\n +at /);
});
