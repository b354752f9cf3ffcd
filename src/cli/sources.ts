import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { OWN_FOLDER, PACKAGE_FOLDER } from "../base/own-manifest.ts";
import { type Place, toPlace } from "./place.ts";

const IGNORE = "waymark-ignore";

export interface Source {
  readonly path: string;
  readonly text: string;
}

/** The app's own modules and templates, without its tests and what was built or installed. */
export function readSources(folder: string): Source[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isSkippedFolder(entry.name) ? [] : readSources(path);
    return entry.isFile() && isSource(path) ? { path, text: readFileSync(path, "utf8") } : [];
  });
}

/** Those of these files that are modules or templates, and neither installed nor Waymark's own. */
export function sourcesAt(paths: readonly string[]): Source[] {
  const own = ["src", "components", "dist"].map((folder) => join(OWN_FOLDER, folder, sep));
  return paths
    .filter((path) => isSource(path) && !PACKAGE_FOLDER.test(path) && existsSync(path))
    .filter((path) => !own.some((folder) => path.startsWith(folder)))
    .map((path) => ({ path, text: readFileSync(path, "utf8") }));
}

/** Whether a file belongs to an installed package that builds on Waymark. */
export function isOfAnExtension(path: string): boolean {
  const folder = PACKAGE_FOLDER.exec(path)?.[0];
  const manifest = folder && join(folder, "package.json");
  return Boolean(
    manifest && existsSync(manifest) && /"koa-waymark"\s*:/.test(readFileSync(manifest, "utf8")),
  );
}

function isSource(path: string): boolean {
  return /\.([cm]?[jt]sx?|marko)$/.test(path) && !/\.(test|spec|d)\.\w+$/.test(path);
}

export function isSkippedFolder(name: string): boolean {
  return /^(\.[^.].*|node_modules|dist|build|coverage|tests?|__tests__|e2e)$/.test(name);
}

/** Whether a comment on this line or the one above asks `check` to leave it alone. */
export function isIgnoredAt({ text }: Source, line: number): boolean {
  if (!text.includes(IGNORE)) return false;
  const lines = text.split("\n").slice(Math.max(0, line - 2), line);
  return lines.some((each) => each.includes(IGNORE));
}

/** Each place outside a comment line where a global pattern matches, with what its last group took. */
export function search(sources: readonly Source[], pattern: RegExp): { place: Place; value: string }[] {
  return sources.flatMap(({ path, text }) =>
    [...text.matchAll(pattern)].flatMap((match) => {
      const lines = text.slice(0, match.index).split("\n");
      const isComment = /^\s*(\/?\*|\/\/)|\s\/\/ /.test(lines.at(-1)!);
      return isComment ? [] : { place: toPlace(path, lines.length), value: match.at(-1)! };
    }),
  );
}

/** A text as the part of a pattern that matches only it. */
export function escaped(text: string): string {
  return text.replace(/\W/g, "\\$&");
}
