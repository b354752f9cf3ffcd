import { exec } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { createAgent } from "koa-waymark/testing";
import { afterAll, onTestFinished } from "vitest";
import { startServer } from "../processes.ts";
import { freePort } from "../services.ts";

const OF_THIS_RUN =
  /^(VITEST.*|GIT_.*|NODE_ENV|NODE_PATH|NODE|TEST|MODE|DEV|PROD|SSR|BASE_URL|INIT_CWD|npm_(?!config_).*|npm_config_(local_prefix|omit.*))$/;

/** A user's terminal: the system's own Node, and nothing that npm or Vitest has set for this run. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).map(([name, value]) => [name, OF_THIS_RUN.test(name) ? undefined : value]),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  npm_config_prefer_offline: "true",
};

/** Runs a command line, and gives its exit code and all that it printed. */
export function attempt(command, cwd) {
  return new Promise((resolve) =>
    exec(command, { cwd, env, maxBuffer: Infinity }, (error, out, err) =>
      resolve({
        code: error ? (error.code ?? error.signal) : 0,
        output: stripVTControlCharacters(out + err),
      }),
    ),
  );
}

/** Runs a command line that must succeed, and gives what it printed. */
export async function run(command, cwd) {
  const { code, output } = await attempt(command, cwd);
  if (code !== 0) throw new Error(`"${command}" ended with ${code}:\n${output}`);
  return output;
}

/** Runs an npm script on a PORT until the test ends, and gives an agent for that port. */
export async function serveScript(script, cwd) {
  const port = await freePort();
  const server = await startServer("npm", ["run", script], { cwd, env: { ...env, PORT: `${port}` } });
  onTestFinished(() => server.stop());
  return createAgent(`http://127.0.0.1:${port}`, { timeout: 60_000 });
}

/** An empty folder outside the checkout, so that none of its packages can be found. Call it outside a test. */
export function emptyFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "waymark-install-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }), 120_000);
  return folder;
}
