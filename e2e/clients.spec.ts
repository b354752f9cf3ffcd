import { expect, test } from "@playwright/test";
import { startServer } from "../test/processes.ts";
import { markDocument, watchErrors } from "./console.ts";

let server;
test.beforeAll(async () => (server = await startServer("node", ["e2e/fixture/build/index.mjs"])));
test.afterAll(() => server.stop());

const click = (page, name) =>
  page.getByRole("link", { name }).or(page.getByRole("button", { name })).first().click();

for (const client of ["htmx4", "htmx2", "turbo", "plain"]) {
  const hasScripts = client !== "plain";
  const at = (path) => `${server.url}/${client}${path}`;
  const control = (page, action) => page.request.post(at(`/control/${action}`));

  test.describe(client, () => {
    test.use({ javaScriptEnabled: hasScripts });

    let errors;
    let isSameDocument;
    test.beforeEach(async ({ page }) => {
      errors = watchErrors(page);
      await page.goto(at("/board"));
      isSameDocument = await markDocument(page);
    });
    // Failed requests are the subject of some tests. No test may cause any other error.
    test.afterEach(() =>
      expect(errors.filter((text) => !/status (of|error code) (401|500)/i.test(text))).toEqual([]),
    );

    test("a panel is refreshed", async ({ page }) => {
      await expect(page.locator("#panel")).toHaveText("Load 1");
      await click(page, "Refresh");
      await expect(page.locator("#panel")).toHaveText(/^Load [2-9]$/);
      await expect(page.locator("h1")).toHaveCount(1);
      expect(await isSameDocument()).toBe(hasScripts);
    });

    test("one answer adds a table row, and updates a count and the menu", async ({ page }) => {
      for (const n of [1, 2]) {
        await click(page, "Add");
        await expect(page.locator("#count")).toHaveText(`${n} rows`);
      }
      await expect(page.locator("#rows > tr > td")).toHaveText(["Row <1>", "Row <2>"]);
      await expect(page.locator("#menu [aria-current=page]")).toHaveText("Board 2");
      await expect(page).toHaveURL(at("/board"));
      expect(await isSameDocument()).toBe(hasScripts);
    });

    test("after a navigation the menu, the breadcrumbs, the title and the styles are the new page's", async ({
      page,
    }) => {
      await click(page, "Other");
      await expect(page.locator("#menu [aria-current=page]")).toHaveText("Other");
      await expect(page.locator(".way-breadcrumbs li")).toHaveText(["More", "Other"]);
      await expect(page).toHaveTitle("Other · Fixture");
      await expect(page.locator("h1")).toHaveCSS("color", "rgb(1, 2, 3)");
      expect(await isSameDocument()).toBe(hasScripts);
    });

    test("Back to a URL that was fetched as a fragment gives the whole page", async ({ page }) => {
      await click(page, "Advance");
      await expect(page).toHaveURL(at("/board?n=2"));
      await page.goto(at("/other"));
      await page.goBack();
      await expect(page.locator("h1")).toHaveText("Board");
      await expect(page.locator("#menu")).toHaveCount(1);
    });

    test("an expired sign-in leads to the sign-in page, never into the panel", async ({ page }) => {
      await control(page, "expire");
      await click(page, "Refresh");
      await expect(page).toHaveURL(at("/sign-in"));
      await expect(page.locator("h1")).toHaveText("Sign in");
      await expect(page.locator("#panel")).toHaveCount(0);
    });

    test("a redirect after DELETE is followed with GET, to the whole page", async ({ page }) => {
      await click(page, "Clear");
      await expect(page.locator("h1")).toHaveText("Other");
      await expect(page).toHaveURL(at("/other"));
    });

    test("a loader that fails at once gives the error page", async ({ page }) => {
      await click(page, "Break");
      await expect(page.locator("h1")).toHaveText("Failure 500");
      await expect(page.locator("#panel")).toHaveCount(0);
    });

    test("a file route has the same layout, menu and links", async ({ page }) => {
      await click(page, "Guide");
      await expect(page.locator("main")).toContainText("Guide to startFrom the handler");
      await expect(page.locator("#menu a")).toHaveText(["Board", "Other", "Guide"]);
      await expect(page).toHaveTitle("Guide · Fixture");
      await click(page, "Back to the board");
      await expect(page).toHaveURL(at("/board"));
    });

    test("slow parts arrive after the shell, and a failed one can be tried again", async ({ page }) => {
      await page.goto(at("/slow"), { waitUntil: "commit" });
      await expect(page.locator("footer")).toBeVisible();
      await expect(page.locator("#second")).toHaveText("Waiting");
      await control(page, "release/second");
      if (hasScripts) await expect(page.locator("#second > tr")).toHaveText(["second is here"]);
      await expect(page.locator("#first")).toHaveText("Waiting");
      await control(page, hasScripts ? "fail/first" : "release/first");
      if (hasScripts) {
        await expect(page.locator("#first").getByRole("alert")).toContainText("could not be loaded");
        await page.waitForLoadState();
        await control(page, "reset/first");
        await control(page, "release/first");
        await click(page, "Try again");
      }
      await expect(page.locator("tbody > tr")).toHaveText(["first is here", "second is here"]);
    });

    if (!hasScripts) return;

    const countsFrom = async (page, start) => {
      await expect(page.locator("#counter")).toHaveText(`Clicks: ${start}`);
      // The tag wakes a moment after it appears.
      await expect(async () => {
        await page.locator("#counter").click();
        await expect(page.getByText("changed")).toBeVisible({ timeout: 250 });
      }).toPass();
      await expect(page.locator("#counter")).toHaveText(`Clicks: ${start + 1}`);
    };

    test("an interactive tag works in the page, and in a fragment that is swapped again and again", async ({
      page,
    }) => {
      await countsFrom(page, 0);
      for (const [name, start] of [
        ["From 10", 10],
        ["From 20", 20],
        ["Add", 100],
        ["Add", 200],
      ]) {
        await click(page, name);
        await countsFrom(page, start);
      }
      await page.locator("#toggle").click();
      await expect(page.locator("#toggle")).toHaveText("Open");
    });

    test("interactive tags work after a boosted navigation, and after Back", async ({ page }) => {
      await click(page, "Other");
      await expect(async () => {
        await page.locator("#shout").click();
        await expect(page.locator("#shout")).toHaveText("QUIET", { timeout: 250 });
      }).toPass();
      await click(page, "Guide");
      await countsFrom(page, 5);
      await page.goBack();
      await expect(page.locator("h1")).toHaveText("Other");
      await page.goBack();
      await countsFrom(page, 0);
      expect(await isSameDocument()).toBe(true);
    });

    test("a page that is left before its bundle arrives is not woken", async ({ page }) => {
      const asked = Promise.withResolvers();
      await page.route("**/assets/other-*.js", (route) => asked.resolve(route));
      await click(page, "Other");
      const held = await asked.promise;
      await click(page, "Board");
      await countsFrom(page, 0);
      await held.continue();
      // Those who import a module go on in the order that they asked.
      await page.evaluate((url) => import(url).then(() => new Promise(setTimeout)), held.request().url());
      expect(errors).toEqual([]);
    });

    test("a link can have an interactive body, and stand inside an interactive tag", async ({ page }) => {
      await click(page, "Other");
      await expect(async () => {
        await page.locator("#shout").click();
        await expect(page.locator("a#echo")).toHaveText("Back, QUIET", { timeout: 250 });
      }).toPass();
      await page.locator("#unfold").click();
      await page.locator("a#folded").click();
      await expect(page).toHaveURL(at("/board"));
    });

    test("a script without the nonce stays blocked in a swapped fragment", async ({ page }) => {
      await page.route("**/board", async (route) => {
        const response = await route.fetch();
        const body = (await response.text()).replace(
          "</p>",
          " done</p><script>window.injected = true</script>",
        );
        await route.fulfill({ response, body });
      });
      await click(page, "Refresh");
      await expect(page.locator("#panel")).toContainText("done");
      await expect.poll(() => errors.join()).toContain("Content Security Policy");
      errors.length = 0;
      expect(await page.evaluate(() => window.injected)).toBeUndefined();
    });

    if (client === "turbo") return;

    test("an event's text arrives intact", async ({ page }) => {
      await page.evaluate(() =>
        document.addEventListener("added", (event) => (window.added = event.detail.text)),
      );
      await click(page, "Add");
      await expect.poll(() => page.evaluate(() => window.added)).toBe("Привет 👋\r\nX-Extra: 1");
    });

    if (client !== "htmx4") return;

    test("with event streams, a slow fragment does not hold back a fast one", async ({ page }) => {
      await click(page, "Race");
      await expect(page.locator("#panel")).toHaveText("Load 2");
      await expect(page.locator("#rows tr")).toHaveCount(0);
      await control(page, "release/rows");
      await expect(page.locator("#rows tr")).toHaveText("rows is here");
      await expect(page).toHaveURL(at("/board"));
    });
  });
}

test.describe("file routes", () => {
  const at = (path) => `${server.url}/plain${path}`;

  test("guards by path hold, however the path is spelt", async ({ request }) => {
    expect((await request.get(at("/guide/secret"))).status()).toBe(403);
    expect((await request.get(at("/guide/secret/"))).status()).toBe(403);
    for (const path of ["/guide/%73ecret", "/GUIDE/secret", "/guide/SECRET"]) {
      expect(await (await request.get(at(path))).text()).not.toContain("<h1>Secret");
    }
  });

  test("a handler gets the body, and its cookies join Koa's", async ({ request }) => {
    const response = await request.post(at("/guide/start"), { data: "news" });
    expect([response.status(), await response.text()]).toEqual([201, "Got news"]);
    const cookies = response.headersArray().filter(({ name }) => name.toLowerCase() === "set-cookie");
    expect(cookies.map(({ value }) => value.split("=")[0])).toEqual(["session", "a", "b"]);
  });

  test("a redirect keeps the prefix, and an error gets the error page", async ({ request }) => {
    expect((await request.get(at("/guide/old"), { maxRedirects: 0 })).headers().location).toBe(
      "/plain/guide/start",
    );
    const broken = await request.get(at("/guide/broken"));
    expect([broken.status(), await broken.text()]).toEqual([500, expect.stringContaining("Failure 500")]);
  });
});

test("a fragment that is not interactive has no script", async ({ request }) => {
  const headers = { "HX-Request": "true", "HX-Target": "panel" };
  expect(await (await request.get(`${server.url}/htmx4/board`, { headers })).text()).toBe("<p>Load 1</p>");
});

test("assets are hashed, compressed and cached for long", async ({ request }) => {
  const html = await (await request.get(`${server.url}/plain/other`)).text();
  const path = /src="(\/plain\/assets\/[^"]+-[\w-]{8}\.js)"/.exec(html)[1];
  const headers = (await request.get(server.url + path, { headers: { "Accept-Encoding": "br" } })).headers();
  expect(headers).toMatchObject({ "content-encoding": "br", "cache-control": "max-age=31536000,immutable" });
  expect(
    (await request.get(`${server.url}/plain/assets/..%2F..%2Findex.mjs`)).status(),
  ).toBeGreaterThanOrEqual(400);
});
