import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { buildWithWaymark } from "../harness/build.ts";
import { timeRequest } from "../harness/latency.ts";
import { interleave, type Result } from "../harness/results.ts";
import { serve } from "../harness/servers.ts";

const SLOW = 200;

/** The time to the page's first byte, when its fragment's loader is instant and when it is slow. */
export async function firstByte(isQuick: boolean): Promise<Result> {
  await using server = await serve(buildWithWaymark("page/waymark"));
  const request = (wait: number) => timeRequest(`${server.url}/waiting/${wait}`, "session=0");
  for (let i = 0; i < 2000; i++) await request(i % 2);

  const firstOf = (wait: number) => async (): Promise<number> => {
    // Both meet a server that has been at rest, as one always has after a slow loader.
    await setTimeout(20);
    const { first, last } = await request(wait);
    assert(last >= wait - 1, "The loader did not hold the page's end back.");
    return first;
  };
  return {
    unit: "milliseconds",
    samples: await interleave(isQuick ? 11 : 61, { instant: firstOf(0), [`${SLOW} ms`]: firstOf(SLOW) }),
    comparisons: [{ of: `${SLOW} ms`, minus: "instant", atMost: 2 }],
  };
}
