import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Place, toPlace } from "./place.ts";

export interface Source {
  readonly path: string;
  readonly text: string;
}

/** The app's own modules and templates, without its tests and what was built or installed. */
export function readSources(folder: string): Source[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isSkippedFolder(entry.name) ? [] : readSources(path);
    const isSource = /\.([cm]?[jt]s|marko)$/.test(path) && !/\.(test|spec|d)\.\w+$/.test(path);
    return entry.isFile() && isSource ? { path, text: readFileSync(path, "utf8") } : [];
  });
}

export function isSkippedFolder(name: string): boolean {
  return /^(\.[^.].*|node_modules|dist|build|coverage|tests?|__tests__|e2e)$/.test(name);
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
