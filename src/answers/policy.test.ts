import { setTimeout } from "node:timers/promises";
import { fragment } from "koa-waymark";
import { expect, test } from "vitest";
import { serveHandler } from "../../test/site.ts";
import Page from "../../test/views/page.marko";
import Text from "../../test/views/text.marko";

const OWN = "q1w2e3r4t5y6u7i8o9p0+/==";

async function load({ header, csp }) {
  const shell = Promise.withResolvers();
  const slow = fragment("a", Text, () => shell.promise.then(() => setTimeout(1, { text: "Arrived" })));
  const setHeader = (ctx, next) => (header && ctx.set("Content-Security-Policy", header), next());
  const handler = (ctx) => ctx.view(Page, { slots: ["a"] }, { fragments: [slow] }).then(shell.resolve);
  const response = await (await serveHandler(handler, { before: [setHeader], csp })).request("/");
  return { html: await response.text(), policy: response.headers.get("Content-Security-Policy") };
}

test.each([
  { header: "script-src 'self'" },
  { header: "default-src 'self'; img-src *" },
  { header: "script-src 'unsafe-inline'; script-src-elem 'self'" },
  { header: "script-src 'unsafe-inline' 'sha256-abc='" },
  { header: "script-src 'nonce-short'" },
  { header: [`script-src 'nonce-${OWN}'`, "script-src 'self'"] },
  { csp: () => "script-src 'self'" },
])("under %o, a slow fragment comes in its place", async (options) => {
  const { html, policy } = await load(options);
  expect(html).toContain('<div id="a"><p>Arrived</p></div>');
  expect(policy).toBe([options.header ?? options.csp()].flat().join(", "));
});

test.each([
  { header: "frame-ancestors 'none'" },
  { header: "default-src 'none'; script-src 'self' 'unsafe-inline'" },
  { csp: (nonce) => `script-src 'nonce-${nonce}'` },
  { csp: false },
])("under %o, it follows the shell", async (options) => {
  expect((await load(options)).html).toContain('<template data-slot="a"><p>Arrived</p></template>');
});

test("the nonce of the app's own policy is the page's", async () => {
  const { html } = await load({ header: `script-src 'self' 'nonce-${OWN}'` });
  expect(html).toContain(`</template><script nonce="${OWN}">`);
});
