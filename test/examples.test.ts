// What holds for all the apps that users copy from. The starter is checked once it is installed, in install/.
import { execFile } from "node:child_process";
import { globSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { temporaryFolder } from "./databases.ts";

test.for(["portal", "recipes"])(
  "waymark check --strict finds nothing in %s",
  { timeout: 120_000 },
  async (cwd) => {
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ["../src/cli/bin.ts", "check", "--strict", "--entry", "server.ts"],
      { cwd, env: { ...process.env, VITEST: "", DATA_DIR: temporaryFolder() } },
    );
    expect(stdout).toMatch(/^0 problems in \d\d routes and \d\d templates/);
  },
);

test.for(["portal", "recipes", "starter"])("no template in %s is written for one library", (app) => {
  const files = globSync(`${app}/**/*.marko`, { exclude: ["**/node_modules", "**/build"] });
  expect(files.length).toBeGreaterThan(5);
  const found = files.flatMap((file) => {
    const source = readFileSync(file, "utf8").replace(/<body\b[^>]*>/, (tag) =>
      tag.replaceAll("hx-boost", ""),
    );
    return (source.match(/\b(hx-|data-turbo|turbo-frame)[\w:-]*/g) ?? []).map((name) => `${file}: ${name}`);
  });
  expect(found).toEqual([]);
});
