import assert from "node:assert/strict";
import { manyRoutes } from "../../test/many-routes.ts";
import { typeCheck, writeProject } from "../../test/type-check.ts";
import { interleave, type Result } from "../harness/results.ts";

/** The time that `mtc` takes for an app whose every handler links to another route. */
export async function types(isQuick: boolean): Promise<Result> {
  return {
    unit: "seconds",
    samples: await interleave(isQuick ? 1 : 3, {
      "20 routes": () => secondsFor(1),
      "100 routes": () => secondsFor(5),
      "1000 routes": () => secondsFor(50),
    }),
    comparisons: [{ of: "1000 routes", over: "100 routes", atMost: 10 }],
  };
}

async function secondsFor(routers: number): Promise<number> {
  const { folder, remove } = writeProject(manyRoutes(routers, 20));
  const start = performance.now();
  const errors = await typeCheck(folder).finally(remove);
  assert.equal(errors, "");
  return (performance.now() - start) / 1000;
}
