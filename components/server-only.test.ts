import { fragment, rowFragments } from "koa-waymark";
import { expect, test } from "vitest";
import { serveHandler } from "../test/site.ts";
import AllTags from "../test/views/all-tags.marko";
import Text from "../test/views/text.marko";

test("the tags send no script, and none of the values that their bodies read", async () => {
  const model = {
    title: "part",
    rows: ["a", "<b>"],
    secret: { name: "Ann", hash: "hidden" },
    show: ({ name }) => name,
  };
  const { text } = await serveHandler(
    (ctx) =>
      ctx.view(AllTags, model, {
        fragments: [fragment("part", Text), rowFragments("nothing", Text).list([])],
      }),
    {
      menu: { name: "m", caption: "Menu", entries: [{ caption: "Home", to: "home" }] },
    },
  );
  const html = await text("/");
  expect(html).toContain('<a href="/?row=a" title="part">Ann a</a><a href="/" aria-current="page">a</a>');
  expect(html).toContain('aria-current="page">&lt;b&gt;</a>');
  expect(html).not.toMatch(/<script|<!--|hidden/);
});
