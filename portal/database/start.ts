import { BlockList, isIPv6 } from "node:net";
import { holdsDemo, loadDemo } from "../demo/load.ts";
import type { Settings } from "../settings.ts";
import { SetupError } from "../setup-error.ts";
import { isEmpty } from "./fill-if-empty.ts";
import { openDatabase } from "./open.ts";
import type { Database } from "./tables.ts";

export interface StartedDatabase {
  db: Database;
  holds: "demo" | "real" | "nothing";
}

/**
 * Opens the database for the server. A first start on the loopback address, without DATABASE_URL, loads the
 * demo data. Throws a `SetupError` rather than serve the demo accounts on any other address.
 */
export async function startDatabase(
  settings: Pick<Settings, "host" | "dataDir" | "databaseUrl">,
): Promise<StartedDatabase> {
  const db = await openDatabase(settings);
  try {
    const local = isLoopback(settings.host);
    if (local && !settings.databaseUrl && (await isEmpty(db))) await loadDemo(db);
    if (await isEmpty(db)) return { db, holds: "nothing" };
    if (!(await holdsDemo(db))) return { db, holds: "real" };
    if (local) return { db, holds: "demo" };
    throw new SetupError(
      `HOST is "${settings.host}", but this database holds the demo accounts, whose password is public. ` +
        "Use HOST=127.0.0.1, or choose another DATA_DIR or DATABASE_URL and run `npm run portal:init`.",
    );
  } catch (error) {
    await db.destroy();
    throw error;
  }
}

function isLoopback(host: string): boolean {
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  return host === "localhost" || loopback.check(host, isIPv6(host) ? "ipv6" : "ipv4");
}
