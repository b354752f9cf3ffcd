import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startServer } from "./processes.ts";

/**
 * Starts the built portal, as `npm start` does, with these settings. Without a DATA_DIR it gets a new one with the
 * demo data, which `stop()` removes.
 */
export async function startPortal(settings = {}) {
  const ownFolder = settings.DATA_DIR ? undefined : mkdtempSync(join(tmpdir(), "waymark-portal-"));
  const unset = { HOST: "", BASE_PATH: "", DATABASE_URL: "", REDIS_URL: "", SECRET: "" };
  const env = { ...unset, NODE_ENV: undefined, DATA_DIR: ownFolder, ...settings };
  const server = await startServer(process.execPath, ["portal/build/index.mjs"], { env });
  const stop = async (signal) => {
    const code = await server.stop(signal);
    if (ownFolder) rmSync(ownFolder, { recursive: true, force: true });
    return code;
  };
  return { ...server, stop };
}
