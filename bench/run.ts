import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BENCH } from "./harness/build.ts";
import { generator } from "./harness/load.ts";
import { mediansOf, print, type Result } from "./harness/results.ts";
import { page } from "./measures/page.ts";

const MEASURES: Record<string, (isQuick: boolean) => Promise<Result>> = { page };

const USAGE = `Usage: npm run bench -- [--quick] [--json] [measure…]

  measure   any of ${Object.keys(MEASURES).join(", ")}; by default all
  --quick   short rounds; by default of the page alone
  --json    ends with one line of JSON that holds the medians`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  strict: false,
  options: { quick: { type: "boolean" }, json: { type: "boolean" } },
});
const { quick, json, ...others } = options;
if (Object.keys(others).length > 0 || !positionals.every((name) => Object.hasOwn(MEASURES, name))) {
  console.error(USAGE);
  process.exit(others.help ? 0 : 2);
}

if (!existsSync(join(BENCH, "node_modules"))) execSync("npm ci", { cwd: BENCH, stdio: "inherit" });
process.env.NODE_ENV = "production";
// Ending in order lets the harness stop its servers.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

console.log(
  `Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, load from ${generator}`,
);
const medians: Record<string, object> = {};
for (const name of positionals.length > 0 ? positionals : quick ? ["page"] : Object.keys(MEASURES)) {
  const result = await MEASURES[name]!(quick === true);
  print(name, result);
  medians[name] = mediansOf(result);
}
if (json) console.log(JSON.stringify(medians));
