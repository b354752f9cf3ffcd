// Builds dist/ from nothing, so that it never holds a file whose source has gone.
import { execSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
execSync("mtc -p tsconfig.build.json", { stdio: "inherit" });
rmSync("dist/tsconfig.build.tsbuildinfo");
// npm sets this when it links the command, but a checkout is built again after that.
chmodSync("dist/src/cli/bin.js", 0o755);
