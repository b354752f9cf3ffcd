import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { manyRoutes } from "../../test/many-routes.ts";
import { writeProject } from "../../test/type-check.ts";
import { BENCH } from "../harness/build.ts";
import { median, type Result, type Samples } from "../harness/results.ts";

const EDITS = 10;

/** How soon TypeScript's language service answers in an app of 300 routes in 30 folders, on the built package. */
export async function editor(isQuick: boolean): Promise<Result> {
  execFileSync(process.execPath, ["--run", "build:package"]);
  const samples: Samples = {};
  for (let round = 0; round < (isQuick ? 1 : 5); round++) {
    for (const style of ["handle", "chain"]) {
      const { first, afterEdits } = session(style);
      (samples[`${style}: first check`] ??= []).push(first);
      (samples[`${style}: first edit`] ??= []).push(afterEdits[0]!);
      (samples[`${style}: an edit`] ??= []).push(median(afterEdits));
    }
  }
  return {
    unit: "seconds",
    samples,
    comparisons: [
      { of: "handle: an edit", over: "handle: first check", atMost: 0.2 },
      { of: "handle: first edit", over: "handle: first check" },
      { of: "chain: an edit", over: "chain: first check" },
    ],
  };
}

function session(style: string): { first: number; afterEdits: number[] } {
  const sources = Object.entries(manyRoutes(30, 10, style)).map(([name, text]) => [`src/${name}`, text]);
  const { folder, remove } = writeProject({
    ...Object.fromEntries(sources),
    "tsconfig.json": readFileSync("starter/tsconfig.json", "utf8"),
  });
  try {
    const args = [join(BENCH, "editor/session.ts"), folder, "src/area7/routes.ts", `${EDITS}`];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
  } finally {
    remove();
  }
}
