import { setTimeout } from "node:timers/promises";
import { createRenderer, fragment } from "koa-waymark";
import { expect, test } from "vitest";
import { word } from "../../test/fragments.ts";
import { serveHandler } from "../../test/site.ts";
import LoneButton from "../../test/views/forms/lone-button.marko";
import SlotInForm from "../../test/views/forms/slot-in-form.marko";
import SlotList from "../../test/views/slots.marko";

test.each([
  ["a button with a form of its own is reported", fragment("part", LoneButton), [/"part" holds a form/]],
  ["other markup is not", word("part", "<form>"), []],
])("in a slot inside <way-form>, %s", async (_, part, expected) => {
  const { text, errors } = await serveHandler((ctx) => ctx.view(SlotInForm, {}, { fragments: [part] }));
  await text("/");
  expect(errors.map(({ message }) => message)).toEqual(expected.map((each) => expect.stringMatching(each)));
});

const holding = (name, ...names) => fragment(name, SlotList, { names });

test.each([
  ["twice in the page", ["a", "a", "a"], [], ["a"]],
  ["in the page and in a fragment", ["a", "box"], [holding("box", "a")], ["a"]],
  [
    "in two fragments",
    ["box", "bag"],
    [holding("box", "tin"), holding("tin", "a"), holding("bag", "a")],
    ["a"],
  ],
  ["in a fragment that is repeated", ["box", "box"], [holding("box", "a")], ["box"]],
  [
    "in a fragment that comes late",
    ["box", "a"],
    [fragment("box", SlotList, () => setTimeout(5, { names: ["a"] }))],
    ["a"],
  ],
  ["in a fragment that the page does not show", ["a"], [holding("box", "a")], []],
])("a slot that stands %s", async (_, names, others, repeated) => {
  const fragments = [word("a", "Apple"), ...others];
  const { text, errors } = await serveHandler((ctx) => ctx.view(SlotList, { names }, { fragments }));
  expect(await text("/")).toContain("Apple");
  expect(errors.map(({ code, message }) => `${code} ${message}`)).toEqual(
    repeated.map((id) => expect.stringContaining(`invalid-fragment The slot "${id}" stands twice`)),
  );
});

test("a mail may show a fragment twice", async () => {
  const options = { fragments: [word("a", "Apple")] };
  const html = await createRenderer({ routers: [] }).render(SlotList, { names: ["a", "a"] }, options);
  expect(html.match(/Apple/g)).toHaveLength(2);
});
