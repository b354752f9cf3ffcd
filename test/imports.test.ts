import { globSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";

/** The folders of the repository that some files import from, without their tests. */
function importedBy(pattern) {
  const files = globSync(pattern, { exclude: ["**/*.test.ts", "**/vite.config.ts", "**/build/**"] });
  const targets = files.flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from|import) "(\.[^"]+)"/g)].map(([, path]) =>
      relative(".", join(dirname(file), path)),
    ),
  );
  return [...new Set(targets.map((path) => /^src\/[^/.]+(?=\/)|^[^/]+/.exec(path)[0]))].sort();
}

test("imports point one way", () => {
  expect(importedBy("src/routes/*.ts")).toEqual(["src", "src/routes"]);
  expect(importedBy("src/links/*.ts")).toEqual(["src", "src/links", "src/routes"]);
  expect(importedBy("src/guards/*.ts")).toEqual(["src", "src/guards", "src/routes"]);
  expect(importedBy("src/**/*.ts").filter((folder) => !folder.startsWith("src"))).toEqual([]);
  expect(importedBy("portal/**/*.{ts,marko}")).toEqual(["portal"]);
});
