import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import { scratchApp } from "../../test/scratch-app.ts";
import { releaseRenders } from "./release-renders.ts";

const INSTALLED = readFileSync("node_modules/marko/dist/html.mjs", "utf8");

/** Builds a server on a Marko whose runtime is this source, in this file. */
async function buildOn(source, file = "dist/html.mjs") {
  const root = scratchApp({
    "server.js": 'export * from "marko";',
    "node_modules/marko/package.json": JSON.stringify({ name: "marko", exports: `./${file}` }),
    [`node_modules/marko/${file}`]: source,
  });
  const warnings = [];
  const rolldownOptions = { onwarn: ({ message }) => warnings.push(message) };
  const { output } = await build({
    root,
    configFile: false,
    logLevel: "warn",
    plugins: [releaseRenders()],
    build: { ssr: join(root, "server.js"), write: false, rolldownOptions },
  });
  return { code: output[0].code, warnings };
}

test("it fits the installed Marko", async () => {
  const { code, warnings } = await buildOn(INSTALLED);
  expect(INSTALLED).toContain("boundary.onNext = (write)");
  expect(code).not.toContain("boundary.onNext = (write)");
  expect(code).toContain("boundary.onNext = onNext;");
  expect(warnings).toEqual([]);
});

test("a Marko that it does not fit is left as it is, with a warning", async () => {
  const changed = INSTALLED.replace("return onNext(), boundary;", "onNext(); return boundary;");
  const { code, warnings } = await buildOn(changed, "dist/moved.mjs");
  expect(code).toContain("boundary.onNext = (write)");
  expect(warnings).toEqual([expect.stringContaining("does not fit the installed version of Marko")]);
});
