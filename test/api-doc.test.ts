import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const reference = readFileSync("docs/api.md", "utf8");
const source = (path) => readFileSync(path, "utf8");
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const valuesOf = (entry) =>
  all(source(entry), /^export \{([^}]*)\}/gm).flatMap((list) => all(list, /(?:^|,)\s*(\w+)\s*(?=,|$)/g));

test.each(
  Object.entries({
    exports: ["src/index.ts", "src/run/index.ts", "src/testing/index.ts"].flatMap(valuesOf),
    types: all(source("src/index.ts"), /^export (type \{[^}]*|\{[^}]*)\}/gm).flatMap((list) =>
      list.startsWith("type") ? all(list, /([A-Z]\w+)/g) : all(list, /type (\w+)/g),
    ),
    options: all(source("src/app/check-options.ts"), /^ {2}(\w+):/gm),
    "members of ctx": all(/const MEMBERS.*?^};/ms.exec(source("src/app/context.ts"))[0], /^ {2}(\w+):/gm),
    tags: all(readdirSync("components").join("\n"), /^(way-[a-z-]+)(?:\.marko)?$/gm),
    "error codes": all(source("src/base/errors.ts"), /\| "([a-z-]+)"/g),
  }),
)("the reference names all %s", (_, names) => {
  expect(names.length).toBeGreaterThan(10);
  expect(names.filter((name) => !reference.includes(`\`${name}\``))).toEqual([]);
});
