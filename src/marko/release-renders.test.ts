import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { releaseRenders } from "./release-renders.ts";

const { filter, handler } = releaseRenders().transform;

test("it applies to the installed Marko, and leaves any other source alone", () => {
  const file = "/node_modules/marko/dist/html.mjs";
  const source = readFileSync(`.${file}`, "utf8");
  expect(file).toMatch(filter.id);
  const { code } = handler(source);
  expect(code).not.toContain("boundary.onNext = (write)");
  expect(code.split("\n")).toHaveLength(source.split("\n").length);
  expect(handler(source.replace("return onNext(), boundary;", ""))).toBeUndefined();
});
