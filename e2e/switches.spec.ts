// With a default switched off, htmx 4 does what it does without Waymark. The other tests show each switched on.
import { expect, test } from "@playwright/test";
import { markDocument } from "./console.ts";
import { button, form, link, post, startStage, TEXT } from "./like-a-browser/stage.ts";

let stage;
test.beforeAll(async () => (stage = await startStage()));
test.afterAll(() => stage.stop());

const requests = async () => (await stage.requests()).map((request) => request.split(" ", 2).join(" "));

/** For each default: the page's markup, and what follows a click on #go. */
const WITHOUT = {
  "send-once": [
    form('hx-post="empty?hold=a"'),
    async (page) => {
      await page.click("#go");
      await stage.control("release/a");
      await expect.poll(requests).toEqual(["GET /start", "POST /empty", "POST /empty"]);
    },
  ],
  "html-rules": [
    form('hx-post="empty"', button('formaction="draft"')),
    () => expect.poll(requests).toContain("POST /empty"),
  ],
  redirects: [
    link("go?to=ELSEWHERE/provider"),
    // The request fails, as htmx does not leave its origin.
    (page) => expect(page.locator(".way-failure")).toBeVisible(),
  ],
  files: [link("text"), (page) => expect(page.locator("#injected")).toBeVisible()],
  "last-click": [
    `${link("third?hold=a")} <a id="quick" href="next">Quick</a>`,
    async (page) => {
      await page.click("#quick");
      await expect(page.locator("h1")).toHaveText("Next");
      await stage.control("release/a");
      await expect(page.locator("h1")).toHaveText("Third");
    },
  ],
  history: [post("invalid"), (page) => expect(page).toHaveURL(/invalid$/)],
};

for (const [name, [start, expectation]] of Object.entries(WITHOUT)) {
  test(name, async ({ page }) => {
    await stage.begin({ start, off: [name] });
    await page.goto(`${stage.url}/htmx4/start`);
    await page.click("#go");
    await expectation(page);
  });
}

test("keep-edits", async ({ page }) => {
  await stage.begin({ panel: TEXT, isLive: true, off: ["keep-edits"] });
  await page.goto(`${stage.url}/htmx4/start`);
  await page.fill("#text", "Typed");
  await page.request.post(`${stage.url}/htmx4/publish?said=new`);
  await expect(page.locator("#text")).toHaveValue("Hello");
});

test("deploys", async ({ page }) => {
  await stage.begin({ start: link("next"), off: ["deploys"] });
  await page.route(/next$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), "waymark-build": "newer" } });
  });
  await page.goto(`${stage.url}/htmx4/start`);
  const isSameDocument = await markDocument(page);
  await page.click("#go");
  await expect(page.locator("h1")).toHaveText("Next");
  expect(await isSameDocument()).toBe(true);
});
