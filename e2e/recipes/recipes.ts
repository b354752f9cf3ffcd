import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { startServer } from "../../test/processes.ts";
import { markDocument, watchErrors } from "../console.ts";

export { expect };

/** `open(path)` loads a recipe under the test's client, and gives its demo. No test may cause an error in the page. */
export const test = base.extend({
  client: ["plain", { option: true }],
  server: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await startServer("node", ["recipes/build/index.mjs"]);
      await use(server);
      await server.stop();
    },
    { scope: "worker" },
  ],
  baseURL: ({ server }, use) => use(server.url),
  javaScriptEnabled: ({ client }, use) => use(client !== "plain"),
  async open({ page, context, server, client }, use) {
    await context.addCookies([{ name: "client", value: client, url: server.url }]);
    const errors = watchErrors(page);
    let isSameDocument;
    await use(async (path) => {
      await page.goto(path);
      // Without JavaScript, a page with a lazy part is replaced at once by its version in order.
      if (client !== "plain") isSameDocument = await markDocument(page);
      return page.getByRole("region", { name: "Demo" });
    });
    expect(
      errors.filter(
        (text) =>
          !/status (of|error code) (404|422)|ERR_FAILED|Failed to fetch|htmx:(sendError|afterRequest)/i.test(
            text,
          ),
      ),
    ).toEqual([]);
    if (client === "plain") return;
    expect(await isSameDocument(), "the page was never loaded in full").toBe(true);
    await expectAccessible(page);
  },
});

export function forEachClient(declare, clients = ["htmx4", "htmx2", "turbo", "plain"]) {
  for (const client of clients) {
    test.describe(client, () => {
      test.use({ client });
      declare(client !== "plain");
    });
  }
}

/** The frame around the demos is the same for all, and has a test of its own. */
export async function expectAccessible(page, parts = [".demo", "dialog[open]"]) {
  const axe = new AxeBuilder({ page }).options({ iframes: false }).setLegacyMode();
  const { violations } = await parts.reduce((builder, part) => builder.include(part), axe).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

export function click(within, name) {
  return within
    .getByRole("link", { name, exact: true })
    .or(within.getByRole("button", { name, exact: true }))
    .first()
    .click();
}
