import { expect, test } from "vitest";
import { prefixAssets } from "./assets.ts";
import { lateScripts } from "./late-scripts.ts";
import { withoutPreload } from "./preload.ts";

// A client can choose its nonce, and an app's policy can bring one, so the filters must not count on its secrecy.
const nonce = "aaaaaaaaaa+bbbbbbbbbb/c=";
const BUNDLE = `<script nonce="${nonce}" async type="module" src="/assets/a.js"></script>`;
const STYLE = `<link nonce="${nonce}" rel="stylesheet" href="/assets/a.css">`;
const PRELOAD =
  `<style marko-vite-preload nonce="${nonce}">html{visibility:hidden}</style>` +
  `<script marko-vite-preload async nonce="${nonce}">import("/a.js")</script>`;

const through = (filter, html) => filter.take(html) + filter.end();

test.each([
  `<p title='${BUNDLE}${STYLE}${PRELOAD}'>`,
  `<textarea>${BUNDLE}${STYLE}${PRELOAD}</textarea>`,
  `<!-- ${BUNDLE}${STYLE}${PRELOAD} -->`,
  `<script nonce=${nonce}>let text = '${STYLE}'</script>`,
  `<script nonce="${nonce}" data-note=' async type="module" src="/assets/b.js"'></script>`,
])("text that looks like an asset is left alone: %#", (html) => {
  expect(through(lateScripts(nonce, "w1", true), html)).toBe(html);
  expect(through(prefixAssets({ prefix: "/app", nonce }), html)).toBe(html);
  expect(through(withoutPreload(nonce), html)).toBe(html);
});

test("real assets are found", () => {
  expect(through(prefixAssets({ prefix: "/app", nonce }), BUNDLE + STYLE)).toBe(
    (BUNDLE + STYLE).replaceAll("/assets/", "/app/assets/"),
  );
  const moved = through(lateScripts(nonce, "w1", true), `${PRELOAD}${BUNDLE}${STYLE}<p>`);
  expect(moved.startsWith(`${STYLE}<p>${STYLE}<script type="module"`)).toBe(true);
  expect(moved).toContain('["/a.js","/assets/a.js"]');
  expect(through(withoutPreload(nonce), PRELOAD)).toBe(
    `<script type="module" nonce="${nonce}" src="/a.js"></script>`,
  );
});
