import { execFileSync } from "node:child_process";
import { waymark } from "../../src/index.ts";
import { nestedRoutes } from "../harness/nested-routes.ts";
import { interleave, type Result } from "../harness/results.ts";

/** The time that `waymark()` takes in a new process, with a menu entry for every tenth route. */
export async function startUp(isQuick: boolean): Promise<Result> {
  const inNewProcess = (routes: number) => (): number =>
    Number(execFileSync(process.execPath, [import.meta.filename, `${routes}`]));
  return {
    unit: "milliseconds",
    samples: await interleave(isQuick ? 3 : 7, {
      "1000 routes": inNewProcess(1000),
      "10000 routes": inNewProcess(10_000),
    }),
    comparisons: [{ of: "10000 routes", over: "1000 routes", atMost: 15 }],
  };
}

if (process.argv[1] === import.meta.filename) {
  const router = nestedRoutes(Number(process.argv[2]));
  const menu = router.stack
    .filter((_, i) => i % 10 === 0)
    .map(({ name }) => ({ caption: name!, to: name!, params: { id: 1 } }));
  const start = performance.now();
  waymark({ routers: [router], menu });
  process.stdout.write(`${performance.now() - start}`);
}
