import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { BENCH } from "./build.ts";

/** Release 0.1.0. */
export const RELEASE = "6836e13";

/** Takes the release out of git into an empty folder, builds its portal with this checkout's packages, and gives the file to run. */
export function buildReleasedPortal(folder: string): string {
  const root = join(BENCH, "..");
  const archive = join(folder, "release.tar");
  execFileSync("git", ["archive", "--output", archive, RELEASE], { cwd: root });
  execFileSync("tar", ["-xf", archive], { cwd: folder });
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  execFileSync("npm", ["run", "--silent", "build:portal"], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
  return join(folder, "portal/build/index.mjs");
}
