// Holds many live streams in one server process, and measures their memory and how soon a change reaches all.
// Usage: node bench/live.ts [--streams 5000] [--rounds 10] [--redis] [--small-heap] [--json]
import { get } from "node:http";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import marko from "@marko/vite";
import { build } from "vite";
import { sourceAliases } from "../source-aliases.ts";
import { releaseRenders } from "../src/run/release-renders.ts";
import { startServer } from "../test/processes.ts";
import { startRedis } from "../test/services.ts";

const TARGET_KB = 50;
const TARGET_MS = 1000;
const CONNECTING_AT_ONCE = 100;
const LONGEST_WAIT = 30_000;

/** For each version of the account, how many streams have had it. */
const arrivals = new Map<number, number>();
let onArrival = (): void => {};

const { values: options } = parseArgs({
  options: {
    streams: { type: "string", default: "5000" },
    rounds: { type: "string", default: "10" },
    redis: { type: "boolean", default: false },
    "small-heap": { type: "boolean", default: false },
    json: { type: "boolean", default: false },
  },
});
const streams = toCount("streams", 50_000);
const rounds = toCount("rounds", 1000);

const entry = await buildServer();
const redis = options.redis ? await startRedis() : undefined;
// Left alone, V8 takes as much room for garbage as it finds useful, and resident memory counts that too.
const heapLimits = options["small-heap"]
  ? ["--max-semi-space-size=4", `--max-old-space-size=${Math.ceil(32 + streams * 0.03)}`]
  : [];
const server = await startServer(process.execPath, ["--expose-gc", ...heapLimits, entry], {
  env: { STREAMS: `${streams}`, BUS_URL: redis?.url ?? "" },
});
try {
  report(await measure());
} finally {
  await server.stop();
  await redis?.remove();
}

async function measure() {
  const before = await readMemory();
  for (let opened = 0; opened < streams;) {
    const batch = Math.min(CONNECTING_AT_ONCE, streams - opened);
    await Promise.all(Array.from({ length: batch }, () => openStream(opened++)));
  }
  await reachedAll(0);

  const cpuBefore = await readCpuMs();
  const times: number[] = [];
  for (let version = 1; version <= rounds; version++) {
    // Longer than a stream's pause, so that each round starts from rest.
    await setTimeout(250);
    const start = performance.now();
    await Promise.all([fetch(`${server.url}/accounts/7`, { method: "POST" }), reachedAll(version)]);
    times.push(Math.round(performance.now() - start));
  }

  const cpuMs = Math.round(((await readCpuMs()) - cpuBefore) / rounds);

  // Taken last, so that it includes whatever the deliveries left behind.
  const after = await readMemory();
  const perStream = (bytes: number): number => Math.round(bytes / streams / 100) / 10;
  return {
    bus: redis ? "redis" : "memory",
    streams,
    rounds,
    heapLimits,
    heapKbPerStream: perStream(after.heapUsed + after.external - before.heapUsed - before.external),
    residentKbPerStream: perStream(after.rss - before.rss),
    medianMs: times.toSorted((a, b) => a - b)[Math.floor(rounds / 2)]!,
    slowestMs: Math.max(...times),
    cpuMs,
  };
}

function report(result: Awaited<ReturnType<typeof measure>>): void {
  const row = (measured: number, target: number) => ({ measured, target, met: measured < target });
  console.log(`${streams} streams on the ${result.bus} bus, ${rounds} changes`);
  console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}`);
  if (heapLimits.length > 0) console.log(heapLimits.join(" "));
  console.table({
    "heap and buffers, KB a stream": row(result.heapKbPerStream, TARGET_KB),
    "resident memory, KB a stream": row(result.residentKbPerStream, TARGET_KB),
    "a change reaches all, median ms": row(result.medianMs, TARGET_MS),
    "a change reaches all, slowest ms": row(result.slowestMs, TARGET_MS),
    "the server's CPU time, ms a change": row(result.cpuMs, TARGET_MS),
  });
  if (options.json) console.log(JSON.stringify(result));
}

async function buildServer(): Promise<string> {
  process.env.NODE_ENV = "production";
  const root = join(import.meta.dirname, "live");
  await build({
    root,
    configFile: false,
    logLevel: "warn",
    plugins: [marko({ linked: false }), releaseRenders()],
    resolve: { alias: sourceAliases },
    build: { ssr: "server.ts", outDir: "build" },
  });
  return join(root, "build/server.js");
}

/** Each viewer has a session of their own. Half use Turbo, and a third read German. */
function openStream(n: number): Promise<void> {
  const dialect =
    n % 2 === 0
      ? { Accept: "text/event-stream", "HX-Request": "true", "HX-Current-URL": `${server.url}/accounts/7` }
      : { Accept: "text/event-stream, text/vnd.turbo-stream.html", Referer: `${server.url}/accounts/7` };
  const headers = { ...dialect, Cookie: `session=${n}`, "Accept-Language": n % 3 === 0 ? "de" : "en-GB" };
  return new Promise((resolve, reject) => {
    get(`${server.url}/accounts/7/events`, { headers, agent: false }, (response) => {
      if (response.statusCode !== 200) return reject(new Error(`A stream got ${response.statusCode}.`));
      let rest = "";
      response.setEncoding("utf8").on("data", (text: string) => {
        const events = (rest + text).split("\n\n");
        rest = events.pop()!;
        for (const event of events) if (event.includes(`Viewer ${n}`)) count(event);
      });
      resolve();
    }).on("error", reject);
  });
}

function count(event: string): void {
  const version = Number(/data-version="?(\d+)/.exec(event)![1]);
  arrivals.set(version, (arrivals.get(version) ?? 0) + 1);
  onArrival();
}

function reachedAll(version: number): Promise<void> {
  return new Promise((resolve, reject) => {
    onArrival = () => arrivals.get(version) === streams && resolve();
    onArrival();
    void setTimeout(LONGEST_WAIT, undefined, { ref: false }).then(() =>
      reject(
        new Error(`Only ${arrivals.get(version) ?? 0} streams got change ${version}.\n${server.output()}`),
      ),
    );
  });
}

async function readMemory(): Promise<NodeJS.MemoryUsage> {
  return (await fetch(`${server.url}/memory`)).json();
}

/** Unlike the time on the clock, this hardly depends on what else the machine is doing. */
async function readCpuMs(): Promise<number> {
  const { user, system }: NodeJS.CpuUsage = await (await fetch(`${server.url}/cpu`)).json();
  return (user + system) / 1000;
}

function toCount(name: "streams" | "rounds", most: number): number {
  const value = Number(options[name]);
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new Error(`--${name} is "${options[name]}", but must be a whole number from 1 to ${most}.`);
}
