import { execFileSync } from "node:child_process";
import { join } from "node:path";
import marko from "@marko/vite";
import { build } from "vite";
import { sourceAliases } from "../../source-aliases.ts";

export const BENCH = join(import.meta.dirname, "..");

let waymarkServer: string | undefined;

/** Builds the Waymark server as an app would, with `marko-run build`, and gives the file to run. */
export function buildWaymark(): string {
  if (waymarkServer) return waymarkServer;
  const cwd = join(BENCH, "page/waymark");
  const markoRun = join(BENCH, "../node_modules/.bin/marko-run");
  execFileSync(process.execPath, [markoRun, "build", "server.ts"], {
    cwd,
    stdio: ["ignore", "ignore", "inherit"],
  });
  return (waymarkServer = join(cwd, "build/index.mjs"));
}

/** Compiles a server that holds Marko or JSX, and gives the file to run. */
export async function compile(entry: string, jsxSource?: string): Promise<string> {
  const outDir = join(BENCH, "build", entry.replaceAll(/\W/g, "-"));
  await build({
    root: BENCH,
    configFile: false,
    logLevel: "warn",
    plugins: [marko({ linked: false })],
    resolve: { alias: sourceAliases },
    oxc: { jsx: { runtime: "automatic", importSource: jsxSource } },
    build: { ssr: entry, outDir, rolldownOptions: { output: { entryFileNames: "server.js" } } },
  });
  return join(outDir, "server.js");
}
