import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

const ROOT = join(import.meta.dirname, "..");

/**
 * A folder with these files, on top of a copy of a fixture, until the test ends. It is inside the checkout,
 * to find the installed packages, and as deep as the fixtures, whose imports are relative.
 */
export function scratchApp(files, fixture) {
  mkdirSync(join(ROOT, "build/scratch"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, "build/scratch/app-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  if (fixture) cpSync(join(ROOT, "test/fixtures", fixture), folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
