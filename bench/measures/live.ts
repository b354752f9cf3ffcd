import { spawnSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { startRedis } from "../../test/services.ts";
import { buildWithWaymark } from "../harness/build.ts";
import type { Comparison, Result, Samples } from "../harness/results.ts";
import { serve } from "../harness/servers.ts";
import { Viewers } from "../live/viewers.ts";

const STREAMS = 5000;

/** Left alone, V8 takes as much room for garbage as it finds useful, and resident memory counts that too. */
const SMALL_HEAP = "--max-semi-space-size=4 --max-old-space-size=180";

/** The memory of many open streams in one process, and how soon a change reaches all of them. */
export async function live(isQuick: boolean): Promise<Result> {
  const changes = isQuick ? 3 : 11;
  const runs: Record<string, Run> = {
    "memory bus": await run(changes, {}),
    "memory bus, small heap": await run(changes, { flags: SMALL_HEAP }),
  };
  if (spawnSync("redis-server", ["--version"]).error)
    console.log("Redis is not installed, so it is left out.");
  else {
    const redis = await startRedis();
    runs.Redis = await run(changes, { busUrl: redis.url }).finally(redis.remove);
  }

  const samples: Samples = {};
  const comparisons: Comparison[] = [];
  const add = (of: string, values: number[], atMost: number): void => {
    samples[of] = values;
    comparisons.push({ of, atMost });
  };
  for (const [name, { heap, resident, times }] of Object.entries(runs)) {
    add(`${name}: heap and buffers`, [heap], 50);
    add(`${name}: resident`, [resident], 50);
    add(`${name}: a change reaches all`, times, 1000);
  }
  return { unit: "kilobytes a stream, or milliseconds", samples, comparisons };
}

interface Run {
  heap: number;
  resident: number;
  times: number[];
}

async function run(changes: number, { flags = "", busUrl = "" }): Promise<Run> {
  const env = { STREAMS: `${STREAMS}`, BUS_URL: busUrl, NODE_OPTIONS: `--expose-gc ${flags}` };
  await using server = await serve(buildWithWaymark("live"), env);
  const memory = async (): Promise<NodeJS.MemoryUsage> => (await fetch(`${server.url}/memory`)).json();
  const account = `${server.url}/accounts/7`;

  const before = await memory();
  const viewers = new Viewers(account);
  await viewers.connect(STREAMS);
  await viewers.allHave(0);

  const times: number[] = [];
  for (let version = 1; version <= changes; version++) {
    // Longer than a stream's pause, so that each change starts from rest.
    await setTimeout(250);
    const start = performance.now();
    await Promise.all([fetch(account, { method: "POST" }), viewers.allHave(version)]);
    times.push(performance.now() - start);
  }

  // Taken last, so that it includes whatever the deliveries left behind.
  const after = await memory();
  const each = (bytes: number): number => bytes / STREAMS / 1000;
  const heap = each(after.heapUsed + after.external - before.heapUsed - before.external);
  return { heap, resident: each(after.rss - before.rss), times };
}
