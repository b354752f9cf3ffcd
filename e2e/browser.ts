import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

/** Launch options for a Chromium: CHROMIUM_PATH, else one on PATH, else Playwright's own, else the one from npm. */
export async function findBrowser() {
  const args = ["--disable-background-networking", "--disable-component-update"];
  if (process.env.CHROMIUM_PATH) return { executablePath: process.env.CHROMIUM_PATH, args };
  const folders = (process.env.PATH ?? "").split(delimiter);
  const installed = [
    ...NAMES.flatMap((name) => folders.map((folder) => join(folder, name))),
    chromium.executablePath(),
  ];
  const executablePath = installed.find((path) => existsSync(path));
  return executablePath ? { executablePath, args } : { ...(await unpackBrowser()), args };
}

async function unpackBrowser() {
  if (process.platform !== "linux") {
    throw new Error("No browser found. Run `npx playwright install chromium`, or set CHROMIUM_PATH.");
  }
  const { default: packed, inflate } = await import("@sparticuz/chromium");
  const executablePath = await packed.executablePath();
  // A bare system lacks libnss3, which the package carries too.
  const bin = join(dirname(fileURLToPath(import.meta.resolve("@sparticuz/chromium"))), "../bin");
  const libraries = join(await inflate(join(bin, "al2023.tar.br")), "lib");
  const FONTCONFIG_PATH = join(dirname(executablePath), "fonts");
  return { executablePath, env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH } };
}
