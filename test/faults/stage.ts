// What the fault tests start. Each part is removed when its test ends.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";
import { temporaryFolder } from "../databases.ts";
import { startPortal } from "../portal.ts";
import { startPostgres, startRedis } from "../services.ts";

/** For `expect.poll` and `vi.waitFor`. A page may wait 10 s between two attempts to connect. */
export const PATIENTLY = { timeout: 45_000, interval: 100 };

/** So that the shell which runs the tests cannot point them at a real service. */
export const UNSET = { HOST: "", BASE_PATH: "", DATABASE_URL: "", REDIS_URL: "", SECRET: "", LOG_LEVEL: "" };

export async function runPortal(settings) {
  const portal = await startPortal({ ...UNSET, ...settings });
  onTestFinished(() => portal.stop());
  return portal;
}

export const runRedis = async () => removedLater(await startRedis());
export const runPostgres = async () => removedLater(await startPostgres());

export function removedLater(service) {
  onTestFinished(service.remove);
  return service;
}

/** Loads a few demo members into PostgreSQL, or else SQLite, and gives the settings that serve them. */
export async function demoSettings(databaseUrl = "") {
  const settings = { DATA_DIR: temporaryFolder(), DATABASE_URL: databaseUrl };
  await promisify(execFile)(process.execPath, ["portal/commands.ts", "demo", "--members", "3"], {
    env: settings,
  });
  return settings;
}
