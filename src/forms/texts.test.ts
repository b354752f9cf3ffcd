import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TEXTS } from "./texts.ts";

test("the manual lists every text that an app can translate", () => {
  const manual = readFileSync("docs/forms-reference.md", "utf8").replace(/ +/g, " ");
  const missing = Object.entries(TEXTS).filter(([key, text]) => !manual.includes(`| \`${key}\` | ${text} |`));
  expect(missing).toEqual([]);
});
