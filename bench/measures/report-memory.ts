import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { buildWithWaymark } from "../harness/build.ts";
import { interleave, type Result } from "../harness/results.ts";
import { serve } from "../harness/servers.ts";

/** Well below what the server can render. */
const BYTES_A_SECOND = 10_000_000;

/** Left alone, V8 gives a busy process more room for its garbage the longer it runs. This shows what the report needs. */
const SMALL_HEAP = "--max-old-space-size=32 --max-semi-space-size=4";

/** The peak memory of a new server process that streams one report to a slow reader. */
export async function reportMemory(isQuick: boolean): Promise<Result> {
  return {
    unit: "megabytes resident at the peak",
    samples: await interleave(isQuick ? 1 : 3, {
      "100000 rows": () => peakFor(100_000),
      "1000000 rows": () => peakFor(1_000_000),
      "100000 rows, small heap": () => peakFor(100_000, SMALL_HEAP),
      "1000000 rows, small heap": () => peakFor(1_000_000, SMALL_HEAP),
    }),
    comparisons: [
      { of: "1000000 rows", over: "100000 rows", atMost: 1.2 },
      { of: "1000000 rows, small heap", over: "100000 rows, small heap" },
    ],
  };
}

async function peakFor(rows: number, NODE_OPTIONS = ""): Promise<number> {
  await using server = await serve(buildWithWaymark("page/waymark"), { NODE_OPTIONS });
  const { body } = await fetch(`${server.url}/report/${rows}`);
  const start = performance.now();
  let bytes = 0;
  let end = "";
  for await (const chunk of body!) {
    bytes += chunk.length;
    end = (end + Buffer.from(chunk.subarray(-300))).slice(-300);
    const ahead = (bytes / BYTES_A_SECOND) * 1000 - (performance.now() - start);
    if (ahead > 0) await setTimeout(ahead);
  }
  assert(end.includes(`/members/${rows - 1}"`), `The report ends early: ${end}`);
  const { maxRSS } = (await (await fetch(`${server.url}/memory`)).json()) as NodeJS.ResourceUsage;
  return maxRSS / 1024;
}
