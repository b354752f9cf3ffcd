import { globSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { serveHandler } from "../../test/site.ts";
import Head from "../../test/views/head.marko";
import { DEFAULTS } from "./head.ts";

test("a misspelt default is refused", async () => {
  const { status, errors } = await serveHandler((ctx) => ctx.view(Head, { off: ["files", "failure"] }));
  expect(await status("/")).toBe(500);
  expect(errors[0].message).toBe(
    '<way-head> has no default named "failure" to switch off. Did you mean "failures"?',
  );
});

test("the tag, the script and the manual name the same defaults", () => {
  const script = globSync("src/browser/**/*.ts")
    .map((file) => readFileSync(file, "utf8"))
    .join();
  const used = [...script.matchAll(/(?:^ +name: |isOn\()"([\w-]+)"/gm)].map(([, name]) => name);
  const listed = [...readFileSync("docs/browser.md", "utf8").matchAll(/^\| `([a-z-]+)` /gm)].map(
    ([, name]) => name,
  );
  expect(new Set(used)).toEqual(new Set(DEFAULTS));
  expect(listed).toEqual(DEFAULTS);
});
