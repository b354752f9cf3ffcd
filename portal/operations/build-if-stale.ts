// Run before `npm start`: builds the portal when there is no build, or a source file is newer than it.
import { execSync } from "node:child_process";
import { existsSync, globSync, statSync, writeFileSync } from "node:fs";

/** Written last, so that a build which was interrupted does not count. */
const DONE = "portal/build/done";

const sources = globSync(["package-lock.json", "{src,components,portal}/**/*.{ts,marko,css,svg}"], {
  exclude: ["portal/build/**", "**/*.test.ts"],
});
const builtAt = existsSync(DONE) ? statSync(DONE).mtimeMs : 0;
if (sources.some((file) => statSync(file).mtimeMs > builtAt)) {
  console.log("Building the portal…");
  execSync("npm run --silent build:portal", { stdio: ["ignore", "ignore", "inherit"] });
  writeFileSync(DONE, "");
}
