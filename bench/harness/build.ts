import { execFileSync } from "node:child_process";
import { join } from "node:path";
import marko from "@marko/vite";
import { build } from "vite";

export const BENCH = join(import.meta.dirname, "..");

const built = new Set<string>();

/** Builds the server in a folder as an app would, with `marko-run build`, and gives the file to run. */
export function buildWithWaymark(folder: string): string {
  const cwd = join(BENCH, folder);
  const server = join(cwd, "build/index.mjs");
  if (built.has(folder)) return server;
  const markoRun = join(BENCH, "../node_modules/.bin/marko-run");
  execFileSync(process.execPath, [markoRun, "build", "server.ts"], {
    cwd,
    stdio: ["ignore", "ignore", "inherit"],
  });
  built.add(folder);
  return server;
}

/** Compiles a peer that holds Marko or JSX, and gives the file to run. */
export async function compile(entry: string, jsxSource?: string): Promise<string> {
  const outDir = join(BENCH, "build", entry.replaceAll(/\W/g, "-"));
  await build({
    root: BENCH,
    configFile: false,
    logLevel: "warn",
    plugins: [marko({ linked: false })],
    oxc: { jsx: { runtime: "automatic", importSource: jsxSource } },
    build: { ssr: entry, outDir, rolldownOptions: { output: { entryFileNames: "server.js" } } },
  });
  return join(outDir, "server.js");
}
