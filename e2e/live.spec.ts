import { expect, test } from "@playwright/test";
import { startServer } from "../test/processes.ts";
import { markDocument, watchErrors } from "./console.ts";

let server;
test.beforeAll(async () => (server = await startServer("node", ["e2e/live-fixture/build/index.mjs"])));
test.afterAll(() => server.stop());

const lines = (page) => page.locator("#lines > tr > td");
const expectState = (page, state) => expect(page.locator("way-live")).toHaveAttribute("data-state", state);

for (const client of ["htmx4", "htmx2", "turbo"]) {
  const at = (path) => `${server.url}/${client}${path}`;

  test.describe(client, () => {
    let errors;
    let connections;
    /** Acts on the server, and gives the rooms that have an open stream. */
    let control;
    let enter;
    test.beforeEach(({ page }) => {
      errors = watchErrors(page);
      connections = [];
      page.on("request", (request) => /\/(events|steps)/.test(request.url()) && connections.push(request));
      control = async (action) => (await page.request.post(at(`/control/${action}`))).json();
      enter = async () => {
        await page.goto(at("/rooms/Kitchen"));
        await expectState(page, "open");
      };
    });
    // Broken connections are the subject of some tests. No test may cause any other error.
    test.afterEach(() =>
      expect(errors.filter((text) => !text.startsWith("Failed to load resource"))).toEqual([]),
    );

    /** Lets every timer of the page run out, then gives how many streams it has asked for in all. */
    async function connectionsInTheEnd(page) {
      await page.clock.runFor(300_000);
      await page.evaluate(() => fetch(location.href));
      return connections.length;
    }

    test("a change adds a row, and updates a count and the menu", async ({ page }) => {
      await enter();
      await control(`add/${encodeURIComponent("<b>One\r\nTwo")}`);
      await control("add/Three");
      await expect(lines(page)).toHaveText(["<b>One Two", "Three"]);
      await expect(page.locator("#total")).toHaveText("2 lines");
      await expect(page.locator("#menu [aria-current=page]")).toHaveText("Kitchen 2");
      expect(connections).toHaveLength(1);
    });

    test("an interactive tag in a live fragment works under the page's policy", async ({ page }) => {
      await enter();
      for (const start of [10, 20]) {
        await control(`gadget/${start}`);
        await expect(page.locator("#counter")).toContainText(`Clicks: ${start}`);
        await expect(async () => {
          await page.locator("#counter").click();
          await expect(page.locator("#gadget span")).toHaveText("changed", { timeout: 500 });
        }).toPass();
      }
      const nonce = await page.evaluate(() => document.querySelector("meta[property=csp-nonce]").nonce);
      expect(connections[0].url()).not.toContain(nonce);
    });

    test("a change between the render and the first connection arrives once", async ({ page }) => {
      await control("add/Before");
      await page.route(/\/events/, (route) => control("add/Between").then(() => route.continue()), {
        times: 1,
      });
      await enter();
      await expect(lines(page)).toHaveText(["Before", "Between"]);
      await control("add/After");
      await expect(lines(page)).toHaveText(["Before", "Between", "After"]);
    });

    test("a row with an id that was stored before the page and published after it shows once", async ({
      page,
    }) => {
      await control("store/Early?id=early");
      await enter();
      await control("publish");
      await control("add/Next");
      await expect(lines(page)).toHaveText(["Early", "Next"]);
    });

    for (const fault of ["proxy", "guard"]) {
      test(`a failing ${fault} stays out of the page, which catches up afterwards`, async ({ page }) => {
        const refused = () => page.waitForResponse((response) => response.status() >= 500);
        await control(`fault/${fault}`);
        await Promise.all([refused(), page.goto(at("/rooms/Kitchen"))]);
        await control("add/One");
        await control("fault/none");
        await expect(lines(page)).toHaveText(["One"]);
        await lines(page).evaluate((cell) => (cell.title = "kept"));

        await control(`fault/${fault}`);
        await Promise.all([refused(), control("cut")]);
        await control("add/Two");
        await control("add/Three");
        await control("fault/none");
        await expect(lines(page)).toHaveText(["One", "Two", "Three"]);
        // Only what was missed was sent.
        await expect(lines(page).first()).toHaveAttribute("title", "kept");
        await expect(page.locator("body")).not.toContainText("Gateway");
      });
    }

    test("a connection that has gone silent is replaced", async ({ page }) => {
      await page.clock.install();
      await enter();
      await page.clock.runFor(41_000);
      await expect.poll(() => connections.length).toBe(2);
      await control("add/One");
      await expect(lines(page)).toHaveText(["One"]);
    });

    test("after a sign-out nothing arrives, and the page stops connecting", async ({ page }) => {
      await page.clock.install();
      await enter();
      await control("sign-out");
      await control("add/Secret");
      await expectState(page, "ended");
      expect(await connectionsInTheEnd(page)).toBe(1);
      await expect(lines(page)).toHaveCount(0);
    });

    test("a refusal at reconnection is the last attempt, and the page stays", async ({ page }) => {
      await page.clock.install();
      await enter();
      await control("sign-out");
      await control("cut");
      await expectState(page, "ended");
      expect(await connectionsInTheEnd(page)).toBe(2);
      await expect(page.locator("h1")).toHaveText("Kitchen");
    });

    test("a navigation closes the old stream and opens the new page's, as does Back", async ({ page }) => {
      await enter();
      const isSameDocument = await markDocument(page);
      await page.getByRole("link", { name: "Hall" }).click();
      await expect.poll(() => control("look")).toEqual(["Hall"]);
      await control("add/One");
      await expect(page.locator("#menu [aria-current=page]")).toHaveText("Hall 1");
      await page.goBack();
      await expect.poll(() => control("look")).toEqual(["Kitchen"]);
      await control("add/Two");
      await expect(lines(page)).toHaveText(["One", "Two"]);
      await expect(page.locator("#menu [aria-current=page]")).toHaveText("Kitchen 2");
      expect(await isSameDocument()).toBe(true);
    });

    test("a hidden tab gives its connection back, and catches up when it is shown", async ({ page }) => {
      const setHidden = (value) =>
        page.evaluate((hidden) => {
          Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
          document.dispatchEvent(new Event("visibilitychange"));
        }, value);
      await enter();
      await setHidden(true);
      await expect.poll(() => control("look")).toEqual([]);
      await control("add/One");
      await setHidden(false);
      await expect(lines(page)).toHaveText(["One"]);
    });

    test("a sequence of fragments is played once", async ({ page }) => {
      await page.clock.install();
      await page.goto(at("/rooms/Kitchen?stream=steps"));
      await expectState(page, "ended");
      expect(await connectionsInTheEnd(page)).toBe(1);
      await expect(lines(page)).toHaveText(["One", "Two"]);
    });

    test("the client's own SSE markup can follow the stream too, across a reconnection", async ({ page }) => {
      await page.goto(at("/rooms/Kitchen?native=1"));
      await control("add/One");
      await expect(lines(page)).toHaveText(["One"]);
      await control("cut");
      await control("add/Two");
      await expect(lines(page)).toHaveText(["One", "Two"]);
      await expect(page.locator("#menu [aria-current=page]")).toHaveText("Kitchen 2");

      await control("sign-out");
      await control("add/Secret");
      await expect.poll(() => control("look")).toEqual([]);
      await expect(lines(page)).toHaveText(["One", "Two"]);
      // Both extensions log a broken connection.
      errors = errors.filter((text) => !/htmx:sse:error: network error|^\[object Event\]$/.test(text));
    });
  });
}
