// Builds dist/ from nothing, so that it never holds a file whose source has gone.
import { execSync } from "node:child_process";
import { chmodSync, globSync, readFileSync, rmSync, writeFileSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
execSync("mtc -p tsconfig.build.json", { stdio: "inherit" });
rmSync("dist/tsconfig.build.tsbuildinfo");
// A tag's types are checked like the app's own files, and its options may forbid ".ts" in an import.
for (const path of globSync("dist/**/*.d.marko"))
  writeFileSync(path, readFileSync(path, "utf8").replace(/("\.[^"]*)\.ts"/g, '$1.js"'));
// npm sets this when it links the command, but a checkout is built again after that.
chmodSync("dist/src/cli/bin.js", 0o755);
