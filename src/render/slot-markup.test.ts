import { expect, test } from "vitest";
import { word } from "../../test/fragments.ts";
import { serveHandler } from "../../test/site.ts";
import Slots from "../../test/views/slots.marko";

/** A page with one fragment that comes after its slot. */
async function pageWithLate(name, load, options) {
  const late = word(name, () => new Promise((resolve) => setTimeout(resolve, 20)).then(load));
  const { text } = await serveHandler(
    (ctx) => ctx.view(Slots, { names: [name] }, { fragments: [late] }),
    options,
  );
  return text("/");
}

test("the name of a late fragment stays text", async () => {
  const page = await pageWithLate('a"><img>', () => "A");
  expect(page).toContain('<template data-slot="a&quot;&gt;&lt;img&gt;">A</template>');
  expect(page).not.toContain("<img>");
});

test("the messages in the note of a failure stay text", async () => {
  const messages = { en: { "waymark.fragment.failed": "<b>Failed", "waymark.fragment.retry": "<i>Again" } };
  const page = await pageWithLate("a", () => Promise.reject(new Error("down")), { messages });
  expect(page).toMatch(/&lt;b&gt;Failed <a .*>&lt;i&gt;Again<\/a>/);
});
