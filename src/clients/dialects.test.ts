import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { htmx } from "./htmx.ts";
import { frameTags, turbo } from "./turbo.ts";

const ID = '"><img/src=x>&amp;';
const attributesOf = (html) => parseFragment(html).childNodes.map(({ attrs }) => attrs);

test("a frame's id, which comes from the request, stays one attribute", () => {
  expect(attributesOf(frameTags(ID).join(""))).toEqual([[{ name: "id", value: ID }]]);
});

test("a Turbo stream's target, which the request can name, stays one attribute", () => {
  expect(attributesOf(turbo.address(ID, "update", ""))).toEqual([
    [
      { name: "action", value: "update" },
      { name: "target", value: ID },
    ],
  ]);
});

test("a partial holds nothing that htmx would take for one of its tags", () => {
  expect(htmx.address("a", "update", '<p title="</hx-partial><head>">')).toBe(
    '<hx-partial hx-target="#a" hx-swap="innerHTML"><p title="&lt;/hx-partial>&lt;head>"></hx-partial>',
  );
});
