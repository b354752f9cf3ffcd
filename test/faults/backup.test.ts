import { exec } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { describeDatabases, temporaryFolder } from "../databases.ts";
import { bookedOnce, membersOutOfBalance, toEntry } from "./ledger.ts";
import { balanceOf, deposit, sameUserAt, signIn } from "./member.ts";
import { demoSettings, PATIENTLY, runPortal, UNSET } from "./stage.ts";

const manual = readFileSync("docs/deployment.md", "utf8");

/** Runs the manual's commands that stand under a comment such as "# Back up SQLite". */
function follow(title, env) {
  const [commands] = new RegExp(`^# ${title}\n(?:[^\`\n].*\n)+`, "m").exec(manual);
  return promisify(exec)(`set -e\n${commands}`, { env: { ...process.env, ...UNSET, ...env } });
}

describeDatabases(({ place, open }) => {
  test(
    "a backup made under deposits is restored whole, with its sessions",
    { timeout: 180_000 },
    async () => {
      const { databaseUrl } = await place();
      const kind = databaseUrl ? "PostgreSQL" : "SQLite";
      const settings = await demoSettings(databaseUrl);
      const portal = await runPortal(settings);
      const agent = await signIn(portal.url);

      const acknowledged = [];
      let isBackedUp = false;
      async function keepDepositing() {
        while (!isBackedUp) {
          const booking = { id: 1, key: crypto.randomUUID(), euros: 1 };
          expect(await deposit(agent, 1, booking)).toBe(303);
          acknowledged.push(booking);
        }
      }
      const depositing = Promise.all([keepDepositing(), keepDepositing()]);
      await expect.poll(() => acknowledged.length, PATIENTLY).toBeGreaterThan(5);
      const earlier = [...acknowledged];
      const BACKUP = temporaryFolder();
      try {
        await follow(`Back up ${kind}`, { ...settings, BACKUP });
      } finally {
        isBackedUp = true;
        await depositing;
      }
      expect(acknowledged.length).toBeGreaterThan(earlier.length + 2);
      await portal.stop();

      const restored = await place();
      const NEW_DATA_DIR = join(restored.dataDir, "new");
      await follow(`Restore ${kind}`, { BACKUP, NEW_DATA_DIR, NEW_DATABASE_URL: restored.databaseUrl });
      const db = await open({ dataDir: NEW_DATA_DIR, databaseUrl: restored.databaseUrl });
      expect(await bookedOnce(db)).toEqual(expect.arrayContaining(earlier.map(toEntry)));
      expect(await membersOutOfBalance(db)).toEqual([]);
      if (!databaseUrl) expect(statSync(join(BACKUP, "portal.sqlite")).mode & 0o077).toBe(0);

      const { url } = await runPortal({ DATA_DIR: NEW_DATA_DIR, DATABASE_URL: restored.databaseUrl });
      const sameUser = sameUserAt(url, agent);
      const before = await balanceOf(sameUser);
      expect(await deposit(sameUser, 2)).toBe(303);
      expect(await balanceOf(sameUser)).toBe(before + 200);
    },
  );
});
