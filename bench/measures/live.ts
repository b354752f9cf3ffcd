import { spawnSync } from "node:child_process";
import { startRedis } from "../../test/services.ts";
import type { Result } from "../harness/results.ts";
import { gather, type Setting } from "../live/audience.ts";

const STREAMS = 5000;
const MANY_STREAMS = 20_000;
/** The files that a process holds open besides its streams, with room to spare. */
const OTHER_FILES = 100;

/** Left alone, V8 takes as much room for garbage as it finds useful, and resident memory counts that too. */
const SMALL_HEAP = "--max-semi-space-size=4 --max-old-space-size=180";

/** The memory of 5,000 open streams in one process, and how soon a change reaches all of them. */
export async function live(isQuick: boolean): Promise<Result> {
  const settings: Record<string, Setting> = {
    "memory bus": { streams: STREAMS },
    "memory bus, small heap": { streams: STREAMS, flags: SMALL_HEAP },
  };
  const redis = spawnSync("redis-server", ["--version"]).error ? undefined : await startRedis();
  if (redis) settings.Redis = { streams: STREAMS, env: { BUS_URL: redis.url } };
  else console.log("Redis is not installed, so it is left out.");
  return measure(settings, isQuick ? 3 : 11, 1000).finally(redis?.remove);
}

/** The same for 20,000 streams, each of which keeps an async context. */
export function manyStreams(isQuick: boolean): Promise<Result> {
  const { userLimits } = process.report.getReport() as {
    userLimits?: { open_files: { soft: number | string } };
  };
  const sockets = Math.min(MANY_STREAMS, (Number(userLimits?.open_files.soft) || Infinity) - OTHER_FILES);
  if (sockets < MANY_STREAMS) console.log(`The limit on open files leaves room for ${sockets} connections.`);
  const env = { WITH_CONTEXT: "1" };
  const settings = {
    [`${sockets} over HTTP/1.1`]: { streams: sockets, env },
    [`${sockets} that follow their page`]: { streams: sockets, env, path: "/accounts/7?waymark-live=1" },
    [`${MANY_STREAMS} over HTTP/2`]: { streams: MANY_STREAMS, env: { ...env, HTTP2: "1" } },
  };
  return measure(settings, isQuick ? 1 : 5);
}

async function measure(
  settings: Record<string, Setting>,
  changes: number,
  longest?: number,
): Promise<Result> {
  const result: Result = { unit: "kilobytes a stream, or milliseconds", samples: {}, comparisons: [] };
  const add = (of: string, values: number[], atMost?: number): void => {
    result.samples[of] = values;
    if (atMost) result.comparisons.push({ of, atMost });
  };
  for (const [name, setting] of Object.entries(settings)) {
    await using audience = await gather(setting);
    const times: number[] = [];
    while (times.length < changes) times.push(await audience.change());
    // Taken last, so that it includes whatever the deliveries left behind.
    const { heap, resident } = await audience.memory();
    add(`${name}: heap and buffers`, [heap], 30);
    add(`${name}: resident`, [resident], 50);
    add(`${name}: a change reaches all`, times, longest);
  }
  return result;
}
