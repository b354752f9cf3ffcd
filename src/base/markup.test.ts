import { expect, test } from "vitest";
import { startTag } from "./markup.ts";

test.each([..." \t\n\f\r\"'<>/="])("an attribute's name cannot hold %j", (char) => {
  expect(() => startTag("a", {}, { [`data-a${char}b`]: true })).toThrow("cannot be the name of an attribute");
});

test.each([
  ["&", "&amp;"],
  ["<", "&lt;"],
  [">", "&gt;"],
  ['"', "&quot;"],
])("%s in a value is written as %s", (char, entity) => {
  expect(startTag("a", { title: char, class: { [char]: true } })).toBe(
    `<a title="${entity}" class="${entity}">`,
  );
});
