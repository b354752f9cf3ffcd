import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** Writes files into a new folder inside the checkout, where imports and tags resolve as they do for the portal. */
export function writeProject(files) {
  mkdirSync(".scratch", { recursive: true });
  const folder = mkdtempSync(resolve(".scratch/project-"));
  for (const [name, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return { folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

/** What `mtc` says about a project: nothing if it is sound. */
export function typeCheck(folder) {
  const config: Record<string, unknown> = {
    extends: resolve("tsconfig.json"),
    include: [".", resolve("src"), resolve("components")],
    exclude: [resolve("**/*.test.ts")],
  };
  config.compilerOptions = { allowJs: true };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const mtc = resolve("node_modules/.bin/mtc");
  return new Promise((done) =>
    execFile(
      process.execPath,
      [mtc, "-d", "condensed"],
      { cwd: folder, env: { ...process.env, NO_COLOR: "1", FORCE_COLOR: "0" } },
      (error, out, err) => done(`${out}${err}`.trim() || (error?.message ?? "")),
    ),
  );
}
