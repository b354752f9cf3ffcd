import { resolve } from "node:path";
import { onTestFinished } from "vitest";
import { startServer } from "./processes.ts";
import { scratchApp } from "./scratch-app.ts";
import { freePort } from "./services.ts";

export const MARKO_RUN = resolve("node_modules/.bin/marko-run");

/** Takes away what Vitest has set, so that a command runs as it would in a user's shell. */
export const OUTSIDE_TESTS = { NODE_ENV: undefined, VITEST: undefined };

/** Runs `marko-run dev` on a copy of the fixture "dev", until the test ends. */
export async function startDev() {
  const cwd = scratchApp({}, "dev");
  // marko-run reads port 0 as "none given".
  const args = [MARKO_RUN, "dev", "server.ts", "--port", `${await freePort()}`];
  const server = await startServer(process.execPath, args, {
    cwd,
    env: { ...OUTSIDE_TESTS, PORT: undefined },
  });
  onTestFinished(() => server.stop());
  return { cwd, server };
}
