import { form, fragment, rowFragments } from "koa-waymark";
import * as v from "valibot";
import { expect, test } from "vitest";
import { serveHandler } from "../test/site.ts";
import Wrapped from "../test/types/wrapped.marko";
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

test("nor do an app's own tags that wrap them", async () => {
  const filled = form(v.object({ name: v.string() })).filled({ name: "Stored" });
  const { text } = await serveHandler((ctx) =>
    ctx.view(Wrapped, { form: filled, member: { name: "Ann", hash: "secret" } }),
  );
  const html = await text("/");
  expect(html).toContain('class="pill calm">Ann</a>');
  expect(html).toMatch(/<button [^>]*class="loud"[^>]*><b>Remove Ann<\/b><\/button>/);
  expect(html).toMatch(/<div class=wide>.*<input [^>]*value="Stored"[^>]*class="control"/);
  expect(html).not.toMatch(/<script|<!--|secret/);
});
