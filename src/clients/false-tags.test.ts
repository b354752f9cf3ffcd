import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { parse, serialize } from "parse5";
import { expect, test } from "vitest";
import { trickyText } from "../../test/tricky-text.ts";
import { escapeFalseTags, falseTags } from "./false-tags.ts";

/** Each holds a text with the least escaping that is right for a page load. */
const PLACES = [
  (text) => `<p title="${text.replaceAll('"', "&#34;")}">a < b</p>`,
  (text) => `<p title = '${text.replaceAll("'", "&#39;")}'\nhidden/>`,
  (text) => `<input value=x${text.replace(/[\s>]/g, "")}>`,
  (text) => `<textarea rows=2>${text.replace(/<\/textarea/gi, "")}</TEXTAREA >`,
  (text) => `<title>${text.replace(/<\/title/gi, "")}</title>`,
  (text) => `<svg><title/><style/><g id="</title></style>${text.replaceAll('"', "")}"/></svg>`,
  (text) =>
    `<svg><foreignObject><textarea><p id="${text.replace(/<\/textarea/gi, "")}</textarea></foreignObject></svg>`,
  (text) =>
    `<script>if (a<b) c = "it's"</script><!-- <p id=" --><!--><?x "?><p id="${text.replaceAll('"', "")}">`,
];
const markup = fc
  .array(fc.tuple(fc.constantFrom(...PLACES), trickyText), { maxLength: 4 })
  .map((parts) => parts.map(([place, text]) => place(text)).join(""));

const SOUGHT_BY_HTMX = /<\/?(hx-|head[\s>])/i;

test("the markup parses as before, and holds nothing that htmx would take for a tag", () => {
  fc.assert(
    fc.property(markup, (html) => {
      const escaped = escapeFalseTags(html);
      expect(serialize(parse(escaped))).toBe(serialize(parse(html)));
      expect(escaped).not.toMatch(SOUGHT_BY_HTMX);
    }),
    { numRuns: 1000 },
  );
});

test("the result is the same wherever the markup is cut into pieces", () => {
  fc.assert(
    fc.property(markup, fc.integer({ min: 1, max: 40 }), (html, size) => {
      const filter = falseTags();
      let escaped = "";
      for (let start = 0; start < html.length; start += size)
        escaped += filter.take(html.slice(start, start + size));
      expect(escaped + filter.end()).toBe(escapeFalseTags(html));
    }),
  );
});

test("a script keeps its values, as code and as JSON", () => {
  fc.assert(
    fc.property(trickyText, (given) => {
      const text = given.replace(/<(\/?script|!--)/gi, "");
      const code = escapeFalseTags(`<script>${JSON.stringify(text)}</script>`).slice(8, -9);
      expect(code).not.toMatch(SOUGHT_BY_HTMX);
      expect([JSON.parse(code), runInNewContext(code)]).toEqual([text, text]);
    }),
  );
  const compared = escapeFalseTags("<script>1<head && 3<head </script>").slice(8, -9);
  expect([1, 2, 4].map((head) => runInNewContext(compared, { head }))).toEqual([false, false, true]);
});

test.each([
  ['<style>p::after { content: "<hx-a >" }</style>', '<style>p::after { content: "<\\000068x-a >" }</style>'],
  ["<!-- <body> <b> </head> -->", "<!-- &lt;body> <b> &lt;/head> -->"],
  ['<p title="<hx-a >', '<p title="&lt;hx-a >'],
  ['<head></head><hx-partial id="a">b</hx-partial>', '<head></head><hx-partial id="a">b</hx-partial>'],
])("%s becomes %s", (html, escaped) => expect(escapeFalseTags(html)).toBe(escaped));
