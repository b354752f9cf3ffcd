import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { quote } from "../base/error-wording.ts";
import { CommandError } from "./command.ts";
import { isSkippedFolder } from "./sources.ts";

/** Where an app is. All paths are absolute. */
export interface AppFiles {
  readonly entry: string;
  readonly viteConfig: string | undefined;
  /** The folder whose sources and templates are the app's. */
  readonly root: string;
}

const EXTENSIONS = ["ts", "js", "mts", "mjs", "cts", "cjs"];

export function findApp(given: { entry?: string; config?: string }): AppFiles {
  for (const path of [given.entry, given.config]) {
    if (path !== undefined && !existsSync(path)) throw new CommandError(`There is no file ${quote(path)}.`);
  }
  const start = resolve(given.entry ?? ".");
  const entry = isFile(start) ? start : findEntry(start);
  const folders = foldersUpToPackage(dirname(entry));
  const viteConfig = given.config
    ? resolve(given.config)
    : folders.flatMap((folder) => withExtensions(join(folder, "vite.config"))).find(setsUpMarko);
  return { entry, viteConfig, root: viteConfig ? dirname(viteConfig) : folders.at(-1)! };
}

function findEntry(folder: string): string {
  const manifest = join(folder, "package.json");
  const { scripts = {}, main = [] } = (
    isFile(manifest) ? JSON.parse(readFileSync(manifest, "utf8")) : {}
  ) as {
    scripts?: Record<string, string>;
    main?: string;
  };
  const candidates = [
    ...[scripts.dev, scripts.start].flatMap((script) => fileIn(script ?? "")),
    ...["server", "src/server", "app", "src/app"].flatMap(withExtensions),
    main,
    ...["index", "src/index"].flatMap(withExtensions),
  ];
  const isSource = (path: string): boolean =>
    isFile(path) && !relative(folder, path).split(/[/\\]/).some(isSkippedFolder);
  const entry = candidates
    .flat()
    .map((path) => resolve(folder, path))
    .find(isSource);
  if (entry) return entry;
  throw new CommandError(
    `No app was found in ${folder}. Name the module that starts it: --entry src/server.ts`,
  );
}

/** The modules that a script hands to a runner, as in `cd web && waymark dev server.ts`. The last comes first. */
function fileIn(script: string): string[] {
  const folder = /^cd (\S+) *&&/.exec(script)?.[1] ?? ".";
  const words = script
    .split(/[\s"']+/)
    .filter((word) => /\.[cm]?[jt]s$/.test(word) && !word.includes(".config."));
  return words.map((word) => join(folder, word)).reverse();
}

/** Without a package.json above it, the folder alone. */
function foldersUpToPackage(start: string): string[] {
  const folders = [start];
  while (!isFile(join(folders.at(-1)!, "package.json"))) {
    const parent = dirname(folders.at(-1)!);
    if (parent === folders.at(-1)) return [start];
    folders.push(parent);
  }
  return folders;
}

/** A plain server may have a Vite config that is only for its browser code. */
function setsUpMarko(config: string): boolean {
  return isFile(config) && /marko|waymark/i.test(readFileSync(config, "utf8"));
}

function withExtensions(path: string): string[] {
  return EXTENSIONS.map((extension) => `${path}.${extension}`);
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
}
