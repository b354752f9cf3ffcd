import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OWN_FOLDER, ownManifest } from "../base/own-manifest.ts";
import { CommandError } from "./command.ts";

/**
 * How an app in this folder can depend on the Waymark that is running: by version if that came from a registry.
 * A tarball, a clone or npx's cache may be gone tomorrow, so from those it is packed into the app.
 */
export function ownDependency(app: string): string {
  if (isFromRegistry()) return ownManifest.version;
  if (import.meta.url.endsWith(".ts")) npm("run build:package", OWN_FOLDER);
  const name = `koa-waymark-${ownManifest.version}.tgz`;
  const copy = mkdtempSync(join(tmpdir(), "waymark-"));
  try {
    // Of a pattern, its whole folder: npm applies the pattern again.
    const published = ownManifest.files.map((each) => each.split("/*")[0]!);
    for (const path of [...published, "README.md", "LICENSE"])
      cpSync(join(OWN_FOLDER, path), join(copy, path), { recursive: true });
    // Without scripts, since packing would run `prepare`, which needs the source.
    const manifest = { ...ownManifest, scripts: undefined };
    writeFileSync(join(copy, "package.json"), JSON.stringify(manifest, null, 2));
    npm("pack --no-dry-run --pack-destination .", copy);
    cpSync(join(copy, name), join(app, "vendor", name));
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
  return `file:vendor/${name}`;
}

/** npm notes where each package came from. It may omit the address of a registry, but no other. */
function isFromRegistry(): boolean {
  const notes = join(OWN_FOLDER, "../.package-lock.json");
  if (!existsSync(notes)) return false;
  const { packages } = JSON.parse(readFileSync(notes, "utf8")) as {
    packages?: Record<string, { resolved?: string }>;
  };
  const own = packages?.["node_modules/koa-waymark"];
  if (!own) return false;
  return own.resolved === undefined || /^https?:.*\/koa-waymark\/-\/koa-waymark-[^/]+$/.test(own.resolved);
}

function npm(command: string, cwd: string): void {
  try {
    execSync(`npm ${command}`, { cwd, stdio: "pipe" });
  } catch (error) {
    const { stdout, stderr } = error as { stdout?: Buffer; stderr?: Buffer };
    throw new CommandError(
      `"npm ${command}" failed, so no app was written.\n${stdout ?? ""}${stderr ?? ""}`.trim(),
    );
  }
}
