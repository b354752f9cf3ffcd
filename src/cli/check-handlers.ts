import { once } from "node:events";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import type { AppFiles } from "./find-app.ts";
import { type Finding, toPlace } from "./place.ts";
import type { Spot } from "./type-depth/worker.ts";

/** A worker can use about 85% as much of this as the type checker has of its own stack. The rest is the margin. */
const STACK_MB = 1;

/** The inline functions that return a link, if there are enough of them to overflow the app's type checker. */
export async function checkHandlers({ entry }: AppFiles): Promise<Finding[]> {
  const worker = new Worker(new URL(`./type-depth/worker${extname(import.meta.url)}`, import.meta.url), {
    workerData: entry,
    resourceLimits: { stackSizeMb: STACK_MB },
  });
  const [spots] = (await once(worker, "message")) as [Spot[]];
  const message =
    `This is one of ${spots.length} inline functions that return a link while TypeScript works out the type of the ` +
    `routes. Together they overflow its stack, or nearly do. Give the router its handlers in ` +
    `const router = ….handle({ … }), or declare this function's return type.`;
  return spots.map(({ path, line }) => ({
    code: "type-overflow",
    message,
    isWarning: true,
    ...toPlace(path, line),
  }));
}
