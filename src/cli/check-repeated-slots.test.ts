import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchApp } from "../../test/scratch-app.ts";
import { checkRepeatedSlots } from "./check-repeated-slots.ts";
import { readTemplates } from "./reading/templates.ts";
import { readSources } from "./sources.ts";

const SLOT = '<way-fragment name="a"/>';
const TAGS = {
  "tags/with-slot.marko": `<div>${SLOT}</div>`,
  "tags/with-tag.marko": "<with-slot/>",
  "tags/maybe-slot.marko": `<if=input.show>${SLOT}</if>`,
  "tags/plain-box.marko": "<div><${input.content}/></div>",
  "tags/one-tab.marko": "<if=input.isOpen><${input.content}/></if>",
  "tags/own-tree.marko": "<own-tree/>",
};

test.each([
  [`${SLOT}<p>${SLOT}</p>`, "problem"],
  [`<if=input.a>${SLOT}</if>${SLOT}`, "problem"],
  [`<if=input.a>${SLOT}<if=input.b>${SLOT}</if></if>`, "problem"],
  [`${SLOT}<with-tag/>`, "problem"],
  ["<with-slot/><with-slot/>", "problem"],
  [`<plain-box>${SLOT}</plain-box><plain-box>${SLOT}</plain-box>`, "problem"],
  [`<for|x| of=input.list><li>${SLOT}</li></for>`, "warning"],
  [`<if=input.a>${SLOT}</if><else>${SLOT}</else>`],
  [`<if=input.a>${SLOT}</if><if=!input.a>${SLOT}</if>`],
  [`<for|x| of=input.list><if=x.isFirst>${SLOT}</if><way-fragment name=x/></for>`],
  [`<try>${SLOT}<@catch>${SLOT}</@catch></try>`],
  [`<one-tab>${SLOT}</one-tab><one-tab>${SLOT}</one-tab>`],
  [`${SLOT}<maybe-slot/><own-tree/><noscript>${SLOT}</noscript>`],
  [`${SLOT}<way-fragment name=(input.b ? "a" : "b")/><way-fragment name="a" ...input/>`],
  [`${SLOT}\n<!-- waymark-ignore -->\n<p/>${SLOT}\n`],
])("%s: %s", (page, expected) => {
  const root = scratchApp({ ...TAGS, "page.marko": page });
  const { tags, findings } = readTemplates(root, readSources(root));
  expect(findings).toEqual([]);
  const found = checkRepeatedSlots(tags);
  expect(found.map(({ isWarning }) => (isWarning ? "warning" : "problem"))).toEqual(
    expected ? [expected] : [],
  );
  for (const { file } of found) expect(join(process.cwd(), file)).toBe(join(root, "page.marko"));
});
