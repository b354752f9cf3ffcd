import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { startServer } from "../test/processes.ts";
import { trickyText } from "../test/tricky-text.ts";

const seed = Number(process.env.TEXT_SEED ?? 20_261_217);
const texts = [
  "<hx-a ><b class=stray hx-post=/act hx-trigger=load>",
  ...fc.sample(trickyText, { seed, numRuns: 80 }),
];

let server;
test.beforeAll(async ({ playwright }) => {
  server = await startServer("node", ["e2e/text-fixture/build/index.mjs"]);
  await (await playwright.request.newContext()).post(`${server.url}/plain/texts`, { data: texts });
});
test.afterAll(() => server.stop());

/** The slot's elements, attributes and texts, one a line, once its last element has arrived. */
async function contentOf(page) {
  await page.locator("#last").waitFor({ state: "attached", timeout: 15_000 });
  return page.evaluate(() => {
    const describe = (node) => {
      if (node.nodeType === Node.TEXT_NODE) return [JSON.stringify(node.data)];
      if (node.nodeType !== Node.ELEMENT_NODE) return [];
      // htmx marks what it has just added, and what it has boosted.
      const own = [...node.attributes].filter(
        ({ name, value }) =>
          !name.startsWith("data-htmx") && !(name === "class" && /^(htmx-\w+ ?)*$/.test(value)),
      );
      const attributes = own.map(({ name, value }) => [name, value.replace(/ htmx-added$/, "")]);
      return [
        `<${node.localName} ${JSON.stringify(attributes)}`,
        ...[...node.childNodes].flatMap(describe),
        ">",
      ];
    };
    const lines = [...document.querySelector("#sample").childNodes].flatMap(describe);
    return [...lines, `${document.querySelectorAll(".stray").length} stray`].map((line) =>
      line.replace(/nonce=\\"[\w-]{24}/g, 'nonce=\\"NONCE'),
    );
  });
}

const press = (name) => (page) => page.getByText(name, { exact: true }).click();

const FOR_ALL = {
  "a live event": { query: "?follow=live" },
  "a stream's step": { query: "?follow=stream" },
  "the library's own event source": { query: "?native=1" },
  "a boosted link": { act: press("Whole page"), isPage: true },
  Back: {
    async act(page) {
      await press("Whole page")(page);
      await page.locator("#last").waitFor({ state: "attached" });
      await press("Start")(page);
      await expect(page.locator("#sample")).toHaveText("Empty");
      await page.goBack();
    },
    isPage: true,
  },
};
const FOR_HTMX = {
  "a request that targets the slot": { act: press("htmx page") },
  "ctx.fragment()": { act: press("htmx fragment") },
  "ctx.fragments()": { act: press("htmx fragments") },
  "slow fragments, which htmx 4 gets as events": { act: press("htmx events") },
  "a handler's own string": { act: press("htmx own-body"), only: "other" },
};
const WAYS = {
  plain: { "a slot that is filled late": { path: "page?delay=50", isPage: true } },
  htmx4: { ...FOR_HTMX, ...FOR_ALL },
  htmx2: { ...FOR_HTMX, ...FOR_ALL },
  turbo: {
    "a frame of the page": { act: press("Frame page") },
    "ctx.fragment() in a frame": { act: press("Frame fragment") },
    "ctx.fragments() as a stream": { act: press("Stream fragments") },
    ...FOR_ALL,
  },
};

for (const [client, ways] of Object.entries(WAYS)) {
  for (const engine of ["marko", "other"]) {
    test(`${client}, ${engine} template: however users' text arrives, the DOM is that of a page load`, async ({
      page,
    }) => {
      const strayRequests = [];
      page.on(
        "request",
        (request) => /\/(act|stray)/.test(request.url()) && strayRequests.push(request.url()),
      );
      await page.goto(`${server.url}/plain/${engine}/page`);
      const [loaded, title] = [await contentOf(page), await page.title()];
      expect(loaded.filter((line) => line.startsWith('<p [["title"'))).toHaveLength(texts.length);
      expect(loaded.at(-1)).toBe("0 stray");

      for (const [way, { query = "", path = `start${query}`, act, isPage, only = engine }] of Object.entries(
        ways,
      )) {
        if (only !== engine) continue;
        await page.goto(`${server.url}/${client}/${engine}/${path}`);
        await act?.(page);
        const arrived = await contentOf(page);
        const first = loaded.findIndex((line, i) => line !== arrived[i]);
        expect.soft(arrived[first], `${way}: the first line that differs`).toBe(loaded[first]);
        if (isPage) await expect.soft(page, way).toHaveTitle(title);
      }
      expect(strayRequests).toEqual([]);
    });
  }
}

test("a slow fragment shows also when a proxy's policy blocks inline scripts", async ({ page }) => {
  await page.route(/delay/, async (route) => {
    const response = await route.fetch();
    expect(await response.text()).toContain('<template data-slot="sample">');
    await route.fulfill({
      response,
      headers: { ...response.headers(), "content-security-policy": "script-src 'self'" },
    });
  });
  await page.goto(`${server.url}/plain/marko/page?delay=200`);
  await expect(page.locator("#sample:not([aria-busy]) #last")).toBeAttached();
});
