import { globSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

/** The order of the folders, as the architecture page draws it: a folder imports only from the rows above its own. */
const rows = /^```text\nsrc\/\n(.*?)^```/ms
  .exec(readFileSync("docs/architecture.md", "utf8"))[1]
  .trimEnd()
  .split("\n")
  .map((line) => [...line.matchAll(/(?<=^|\s)([a-z]+)\/(?=\s|$)/g)].map(([, folder]) => folder));

/** For each file, the files that it imports by a relative path, types included. Tests are left out. */
function importsOf(pattern) {
  const files = globSync(pattern, {
    exclude: ["**/*.test.ts", "**/vite.config.ts", "**/build/**", "**/node_modules/**", "**/.marko-run/**"],
  });
  const read = (file) => [...readFileSync(file, "utf8").matchAll(/(?:from |import |import\()"(\.[^"]+)"/g)];
  return new Map(files.map((file) => [file, read(file).map(([, path]) => join(dirname(file), path))]));
}

function pairsOf(imports) {
  return [...imports].flatMap(([file, targets]) => targets.map((target) => [file, target]));
}

const source = importsOf("src/**/*.ts");
const folderOf = (file) => /^src\/([^/]+)\//.exec(file)?.[1];
const rowOf = (file) => rows.findIndex((row) => row.includes(folderOf(file)));

test("the architecture page has every folder of the source, and no other", () => {
  const folders = new Set([...source.keys()].flatMap((file) => folderOf(file) ?? []));
  expect(rows.flat().sort()).toEqual([...folders].sort());
});

test("a folder imports only from the rows above it", () => {
  const wrong = pairsOf(source).filter(
    ([file, target]) =>
      folderOf(file) &&
      folderOf(file) !== folderOf(target) &&
      (rowOf(target) === -1 || rowOf(target) >= rowOf(file)),
  );
  expect(wrong).toEqual([]);
});

test("no files import each other in a circle", () => {
  const circles = [];
  const done = new Set();
  const follow = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) {
      for (const target of source.get(file) ?? []) follow(target, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of source.keys()) follow(file, []);
  expect(circles).toEqual([]);
});

test("the browser script and the server share no file", () => {
  const isBrowser = (file) => folderOf(file) === "browser";
  expect(pairsOf(source).filter(([file, target]) => isBrowser(file) !== isBrowser(target))).toEqual([]);
});

test("the published tags take their logic from src/tags", () => {
  const logic = [...importsOf("components/**/*.marko").keys()].flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/^server import [^;]*"(\.[^"]+)"/gm)].map(([, path]) =>
      join(dirname(file), path),
    ),
  );
  expect(logic.length).toBeGreaterThan(20);
  expect(logic.filter((file) => !/^src\/(tags\/|marko\/server-only)/.test(file))).toEqual([]);
});

test.each(["portal", "starter", "recipes"])("%s imports the package by its name only", (app) => {
  const pairs = pairsOf(importsOf(`${app}/**/*.{ts,marko}`));
  expect(pairs.length).toBeGreaterThan(10);
  expect(pairs.filter(([, target]) => !target.startsWith(`${app}/`))).toEqual([]);
});
