// Each test names one thing that this folder takes for granted. After an update, a failure says which file to read.
// What the files achieve is tested with real servers and builds, in test/faults/dev-*.test.ts.
import { readFileSync } from "node:fs";
import markoRun from "@marko/run/vite";
import { expect, test } from "vitest";

const read = (file) => readFileSync(`node_modules/@marko/${file}`, "utf8");
const [plugin, adapter] = [read("run/dist/vite/index.js"), read("run/dist/adapter/index.js")];
const worker = read("run/dist/adapter/load-dev-worker.mjs");

test.each([
  ["generated-files.ts", "marko-run-vite:pre", "config"],
  ["quiet.ts", "marko-run-vite:post", "writeBundle"],
])("%s wraps the plugin %s at its hook %s", (_, name, hook) => {
  expect(markoRun().find((each) => each.name === name)?.[hook]).toBeTypeOf("function");
});

test.each([
  [
    "generated-files.ts: templates are generated below outDir",
    plugin,
    /entryFilesDir = \w+\.join\(outputDir, "\.marko-run"\)/,
  ],
  [
    "generated-files.ts: a build empties outDir unless told not to",
    plugin,
    /shouldEmptyOutDir = .*emptyOutDir\) \?\? true/,
  ],
  [
    "index.ts: the routes' types are written to .marko-run/routes.d.ts",
    plugin,
    /join\(typesDir, "routes\.d\.ts"\)/,
  ],
  ["quiet.ts: generated modules have a prefix", plugin, /markoRunFilePrefix = "__marko-run__"/],
  [
    "quiet.ts: two warnings say that there are no routes",
    plugin,
    /warn\(`No routes found in .*warn\(\s*`Routes directory \S+ does not exist`/s,
  ],
  ["quiet.ts: a renamed option is set", plugin, /devSourcemap = true/],
  [
    "route-list.ts: without an importer, the real router is given",
    plugin,
    /isBuild \|\| !importer \|\| isDevEntry/,
  ],
  ["dev-worker.ts: the app runs in a worker of a cluster", adapter, /cluster\.fork\(/],
  ["dev-worker.ts: a replaced worker gets a message", adapter, /send\(\{ type: "shutdown" \}\)/],
  [
    "dev-worker.ts: a port is set unless hmr is null",
    adapter,
    /hmr === void 0 \|\| hmr === true \|\| hmr && /,
  ],
  [
    "dev-worker.ts: the worker keeps its config in a global",
    worker,
    /globalThis\.__marko_run_vite_config__ = config/,
  ],
  ["dev-worker.ts: the worker closes its servers as it is replaced", worker, /devGlobal\.clear\(\)/],
  [
    "empty-templates.ts: a template's entries are named after it",
    read("vite/dist/index.mjs"),
    /"\.client-entry\.marko".*"\.server-entry\.marko"/s,
  ],
  [
    "invoke.ts: a page is rendered through its context",
    read("run/dist/runtime/internal.js"),
    /return context\.render\(template, input\)/,
  ],
])("%s", (_, source, pattern) => {
  expect(pattern.test(source), `${pattern}`).toBe(true);
});
