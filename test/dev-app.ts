import { execFile } from "node:child_process";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { onTestFailed, onTestFinished } from "vitest";
import { startServer } from "./processes.ts";
import { scratchApp } from "./scratch-app.ts";
import { freePort } from "./services.ts";

export const MARKO_RUN = resolve("node_modules/.bin/marko-run");
export const WAYMARK = resolve("src/cli/bin.ts");

/** Takes away what Vitest has set, so that a command runs as it would in a user's shell. */
export const OUTSIDE_TESTS = { NODE_ENV: undefined, VITEST: undefined };

/** Runs `marko-run dev` or `waymark dev` on a copy of the fixture "dev" with further files, until the test ends. */
export async function startDev(command, files = {}) {
  const cwd = scratchApp(files, "dev");
  // marko-run reads port 0 as "none given".
  const args = [command, "dev", "server.ts", "--port", `${await freePort()}`];
  const server = await startServer(process.execPath, args, {
    cwd,
    env: { ...OUTSIDE_TESTS, PORT: undefined },
    failsOn: /app is not running/,
  });
  onTestFinished(() => server.stop());
  onTestFailed(() => console.error(server.output()));
  return { cwd, server };
}

/** Runs `marko-run build`, and gives what it printed. */
export async function buildApp(cwd) {
  const env = { ...process.env, ...OUTSIDE_TESTS };
  const args = [MARKO_RUN, "build", "server.ts"];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd, env });
  return stdout + stderr;
}
