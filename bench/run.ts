import { execSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BENCH } from "./harness/build.ts";
import { chartOf } from "./harness/chart.ts";
import { generator } from "./harness/load.ts";
import { mediansOf, print, type Result } from "./harness/results.ts";
import { editLoop } from "./measures/edit-loop.ts";
import { editor } from "./measures/editor.ts";
import { firstByte } from "./measures/first-byte.ts";
import { links } from "./measures/links.ts";
import { live, manyStreams } from "./measures/live.ts";
import { memberPage } from "./measures/member-page.ts";
import { page } from "./measures/page.ts";
import { portal } from "./measures/portal.ts";
import { reportMemory } from "./measures/report-memory.ts";
import { share } from "./measures/share.ts";
import { startUp } from "./measures/start-up.ts";
import { types } from "./measures/types.ts";

const MEASURES: Record<string, (isQuick: boolean) => Promise<Result>> = {
  page,
  links,
  "start-up": startUp,
  "edit-loop": editLoop,
  "first-byte": firstByte,
  "report-memory": reportMemory,
  live,
  "many-streams": manyStreams,
  share,
  portal,
  "member-page": memberPage,
  types,
  editor,
};

const USAGE = `Usage: npm run bench -- [--quick] [--json] [--chart FILE] [measure…]

  measure   any of ${Object.keys(MEASURES).join(", ")}; by default all
  --quick   short rounds; by default of the page alone
  --json    ends with one line of JSON that holds the medians
  --chart   draws the page's figures into an SVG file`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  strict: false,
  options: { quick: { type: "boolean" }, json: { type: "boolean" }, chart: { type: "string" } },
});
const { quick, json, chart, ...others } = options;
if (Object.keys(others).length > 0 || !positionals.every((name) => Object.hasOwn(MEASURES, name))) {
  console.error(USAGE);
  process.exit(others.help ? 0 : 2);
}

if (!existsSync(join(BENCH, "node_modules"))) execSync("npm ci", { cwd: BENCH, stdio: "inherit" });
process.env.NODE_ENV = "production";
// Ending in order lets the harness stop its servers, each of which listens for the exit.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
process.setMaxListeners(30);

console.log(
  `Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, load from ${generator}`,
);
const medians: Record<string, object> = {};
for (const name of positionals.length > 0 ? positionals : quick ? ["page"] : Object.keys(MEASURES)) {
  const result = await MEASURES[name]!(quick === true);
  print(name, result);
  if (name === "page" && typeof chart === "string") writeFileSync(chart, chartOf(result));
  medians[name] = mediansOf(result);
}
if (json) console.log(JSON.stringify(medians));
