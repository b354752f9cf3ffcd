import { fragment } from "koa-waymark";
import { expect, test } from "vitest";
import { word } from "../../test/fragments.ts";
import { serveHandler } from "../../test/site.ts";
import LoneButton from "../../test/views/forms/lone-button.marko";
import SlotInForm from "../../test/views/forms/slot-in-form.marko";

test.each([
  ["a button with a form of its own is reported", fragment("part", LoneButton), [/"part" holds a form/]],
  ["other markup is not", word("part", "<form>"), []],
])("in a slot inside <way-form>, %s", async (_, part, expected) => {
  const { text, errors } = await serveHandler((ctx) => ctx.view(SlotInForm, {}, { fragments: [part] }));
  await text("/");
  expect(errors.map(({ message }) => message)).toEqual(expected.map((each) => expect.stringMatching(each)));
});
