import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, globSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { freePort } from "../src/base/free-port.ts";

const run = promisify(execFile);

/** For `describe.skipIf(withoutServices)`: tests that need a service run only with WAYMARK_SERVICES=1. */
export const withoutServices = process.env.WAYMARK_SERVICES !== "1";

/**
 * Starts a throwaway Redis and gives `{ url, port, stop, start, pause, resume, remove }`. `stop()` and `start()`
 * keep the port, and Redis comes back empty unless `persistent` is set. After `pause()` its connections stay open,
 * but nothing is answered. Call `remove()` at the end.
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
  const url = `postgres://postgres@127.0.0.1:${port}/postgres`;
  const service = await startService({
    command,
    args: ["-D", dir, "-h", "127.0.0.1", "-p", `${port}`, "-k", ""],
    dir,
    user,
    ready: "ready to accept connections",
    // The "fast" shutdown, which ends open connections instead of waiting for them.
    stopSignal: "SIGINT",
  });
  /** Each connection has a process of its own, which only the server can name. */
  async function pause() {
    const client = new pg.Client(url);
    await client.connect();
    service.pause();
    const { rows } = await client.query("select pid from pg_stat_activity where pid <> pg_backend_pid()");
    await client.end();
    service.pause(rows.map(({ pid }) => pid));
  }
  return { ...service, pause, port, url };
}

/** Starts a throwaway nginx. `configure(port)` gives what goes into its `http` block, and must listen on loopback. */
export async function startNginx(configure) {
  const command = findProgram("nginx", ["/usr/sbin"]);
  const dir = mkdtempSync(join(tmpdir(), "waymark-nginx-"));
  const port = await freePort();
  // The built-in paths are for root only. Under root, workers would run as a user who cannot enter `dir`.
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(dir, "nginx.conf"),
    `${process.getuid?.() === 0 ? "user root;" : ""}
    daemon off; pid nginx.pid; error_log stderr notice;
    events {}
    http { access_log off; ${paths.join(" ")} ${configure(port)} }`,
  );
  const service = await startService({
    command,
    args: ["-p", dir, "-c", "nginx.conf", "-e", "stderr"],
    dir,
    ready: "start worker process",
    stopSignal: "SIGTERM",
  });
  return { ...service, port, url: `http://127.0.0.1:${port}` };
}

export { freePort };

async function startService({ command, args, dir, user = {}, ready, stopSignal }) {
  let child;
  const running = () => child?.exitCode === null && child.signalCode === null;
  const paused: number[] = [];
  const stopOnExit = () => (resume(), child.kill(stopSignal));

  async function start() {
    if (running()) return;
    child = spawn(command, args, { cwd: dir, stdio: ["ignore", "pipe", "pipe"], ...user });
    await printed(child, ready);
  }
  async function stop(signal = stopSignal) {
    if (!running()) return;
    resume();
    child.kill(signal);
    await once(child, "exit");
  }
  function pause(pids = [child.pid]) {
    paused.push(...pids);
    for (const pid of pids) signalIfAlive(pid, "SIGSTOP");
  }
  function resume() {
    for (const pid of paused.splice(0)) signalIfAlive(pid, "SIGCONT");
  }
  async function remove() {
    process.off("exit", stopOnExit);
    await stop();
    rmSync(dir, { recursive: true, force: true });
  }

  process.on("exit", stopOnExit);
  await start();
  return { start, stop, pause, resume, remove };
}

function signalIfAlive(pid, signal) {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}

function printed(child, marker) {
  return new Promise<void>((resolve, reject) => {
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

function findProgram(name, extraFolders: string[] = []) {
  const folders = [...extraFolders, ...process.env.PATH!.split(delimiter)];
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
