import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, globSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);

/** For `describe.skipIf(withoutServices)`: tests that need a service run only with WAYMARK_SERVICES=1. */
export const withoutServices = process.env.WAYMARK_SERVICES !== "1";

/**
 * Starts a throwaway Redis and gives `{ url, port, stop, start, remove }`. `stop()` and `start()` keep the
 * port, and Redis comes back empty unless `persistent` is set. Call `remove()` at the end.
 */
export async function startRedis({ persistent = false } = {}) {
  const command = findProgram("redis-server");
  const dir = mkdtempSync(join(tmpdir(), "waymark-redis-"));
  const port = await freePort();
  const storage = ["--dir", dir, "--save", "", "--appendonly", persistent ? "yes" : "no"];
  const service = await startService({
    command,
    args: ["--bind", "127.0.0.1", "--port", `${port}`, ...storage],
    dir,
    ready: "Ready to accept connections",
    stopSignal: "SIGTERM",
  });
  return { ...service, port, url: `redis://127.0.0.1:${port}` };
}

/** Starts a throwaway PostgreSQL, with the same controls as `startRedis`. Its data survives a `stop()`. */
export async function startPostgres() {
  const debianFolders = globSync("/usr/lib/postgresql/*/bin").sort().reverse();
  const initdb = findProgram("initdb", debianFolders);
  const command = findProgram("postgres", debianFolders);
  const dir = mkdtempSync(join(tmpdir(), "waymark-postgres-"));
  const user = await postgresUser();
  if (user) chownSync(dir, user.uid, user.gid);
  const cluster = ["-D", dir, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"];
  await run(initdb, cluster, { cwd: dir, ...user });
  const port = await freePort();
  const service = await startService({
    command,
    args: ["-D", dir, "-h", "127.0.0.1", "-p", `${port}`, "-k", ""],
    dir,
    user,
    ready: "ready to accept connections",
    // The "fast" shutdown, which ends open connections instead of waiting for them.
    stopSignal: "SIGINT",
  });
  return { ...service, port, url: `postgres://postgres@127.0.0.1:${port}/postgres` };
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function startService({ command, args, dir, user, ready, stopSignal }) {
  let child;
  const running = () => child?.exitCode === null && child.signalCode === null;
  const stopOnExit = () => child.kill(stopSignal);

  async function start() {
    if (running()) return;
    child = spawn(command, args, { cwd: dir, stdio: ["ignore", "pipe", "pipe"], ...user });
    await printed(child, ready);
  }
  async function stop(signal = stopSignal) {
    if (!running()) return;
    child.kill(signal);
    await once(child, "exit");
  }
  async function remove() {
    process.off("exit", stopOnExit);
    await stop();
    rmSync(dir, { recursive: true, force: true });
  }

  process.on("exit", stopOnExit);
  await start();
  return { start, stop, remove };
}

function printed(child, marker) {
  return new Promise((resolve, reject) => {
    let output = "";
    const collect = (chunk) => {
      if (!output.includes(marker)) output += chunk;
      if (output.includes(marker)) resolve();
    };
    child.stdout.on("data", collect);
    child.stderr.on("data", collect);
    child.on("error", reject);
    child.on("close", () => reject(new Error(`${child.spawnfile} ended before it was ready:\n${output}`)));
  });
}

function findProgram(name, extraFolders = []) {
  const folders = [...extraFolders, ...process.env.PATH.split(delimiter)];
  const found = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (!found) throw new Error(`${name} is not installed. Install it, or leave WAYMARK_SERVICES unset.`);
  return found;
}

/** PostgreSQL refuses to run as root. */
async function postgresUser() {
  if (process.getuid?.() !== 0) return undefined;
  const id = async (flag) => Number((await run("id", [flag, "postgres"])).stdout);
  return { uid: await id("-u"), gid: await id("-g") };
}
