// What happens while a request is still on its way: another click, typing, or a live update.
import { expect, test } from "@playwright/test";
import { startTag } from "../src/base/markup.ts";
import { sendingAttributes } from "../src/tags/sending.ts";
import { button, LIBRARIES, link, SPACE, startStage, TEXT } from "./like-a-browser/stage.ts";

let stage;
test.beforeAll(async () => (stage = await startStage()));
test.afterAll(() => stage.stop());

/** As `<way-link>` and `<way-form>` write them. */
function wayLink(id, url, attributes, spare) {
  const own = sendingAttributes({ url, isGet: true }, attributes);
  return `${startTag("a", { id, href: url, "data-turbo-stream": true, ...own, ...spare })}Go</a>`;
}
function wayForm(url, fragment, body, spare) {
  const own = sendingAttributes({ url, isGet: false }, { fragment });
  return `${startTag("form", { method: "post", action: url, ...own, ...spare })}${body}</form>`;
}

const arrived = (text) => expect.poll(() => stage.requests()).toContainEqual(expect.stringContaining(text));

for (const library of LIBRARIES) {
  async function open(page, scene) {
    await stage.begin(scene);
    await page.goto(`${stage.url}/${library}/start`);
  }
  async function publish(page, said, panel) {
    await page.request.post(`${stage.url}/${library}/publish?${new URLSearchParams({ said, panel })}`);
    await expect(page.locator("#said")).toHaveText(`Panel: ${said}`);
  }

  test.describe(library, () => {
    test("requests for different fragments all get their answers", async ({ page }) => {
      const slots = ["a", "b", "c"].map((name) => `<p id="slot-${name}"></p>`).join("");
      const posting = (name) => wayForm(`row?hold=${name}`, `slot-${name}`, button("", name));
      const reading = wayLink("b", "row?hold=b", { fragment: "slot-b" });
      await open(page, { start: slots + posting("a") + reading + posting("c") });
      for (const name of ["a", "b", "c"]) {
        await page.click(`#${name}`);
        await arrived(`hold=${name}`);
      }
      for (const name of ["a", "b", "c"]) await stage.control(`release/${name}`);
      await expect(page.getByText("Replaced")).toHaveCount(3);
    });

    test("a change's fragments show though a live update has removed its row first", async ({ page }) => {
      await open(page, {
        isLive: true,
        panel: `<div id="row">${wayForm("keep?hold=a", "row", button())}</div>`,
      });
      await page.click("#go");
      await arrived("hold=a");
      await publish(page, "removed", "");
      await stage.control("release/a");
      await expect(page.locator("#flash")).toHaveText("Kept.");
    });

    test("a live update spares a row that is loading, or whose form is being edited", async ({ page }) => {
      const list = (first) =>
        `<ul id="list"><li id="list-1">${first}</li><li id="list-2">SAID ${TEXT.replace('"text"', '"own"')}</li></ul>`;
      const shown = list(wayLink("go", "row?hold=a", { fragment: "list-1" }));
      await open(page, { isLive: true, panel: shown });
      // As in Safari, the link does not take the focus.
      await page.dispatchEvent("#go", "click");
      await arrived("hold=a");
      await publish(page, "one", shown);
      await stage.control("release/a");
      await expect(page.locator("#list")).toContainText("Replaced");

      await open(page, { isLive: true, panel: list(TEXT) });
      await page.fill("#own", "Mine");
      await page.fill("#text", "Typed");
      await publish(page, "two", list("Closed"));
      await expect(page.locator("#list-1 input")).toHaveValue("Typed");
      await expect(page.locator("#list-2")).toHaveText("two");
    });

    test("a form that sends itself gets in the way of neither its button nor a link", async ({ page }) => {
      const saving = (url) =>
        wayForm(url, "panel", TEXT + button('name="done"', "done"), { "data-way-send": "input" });
      await open(page, { start: saving("keep?hold=a") });
      await page.fill("#text", "Typed");
      await arrived("hold=a");
      await page.click("#done");
      await stage.control("release/a");
      await arrived("done=");

      await open(page, { start: saving("keep") + link("next?hold=a") });
      await page.fill("#text", "Last");
      await page.click("#go");
      await arrived("text=Last");
      await stage.control("release/a");
      await expect(page.locator("h1")).toHaveText("Next");
    });

    test("a next page of a list is not added to the list that has taken its place", async ({ page }) => {
      const more = wayLink("more", "start?q=old&hold=a", { fragment: "panel", swap: "append" });
      await open(page, { start: more + wayLink("go", "start?q=new", { fragment: "panel" }) });
      await page.click("#more");
      await arrived("hold=a");
      await Promise.all([page.waitForEvent("requestfailed"), page.click("#go")]);
      await expect(page.locator("#said")).toHaveText(["Panel: new"]);
    });

    test("a link that is followed when it is seen does not cancel a visit", async ({ page }) => {
      const more = wayLink("more", "part", { fragment: "panel", swap: "append" }, { "data-way-seen": true });
      await open(page, { start: link("next?hold=a") + SPACE + more });
      await page.click("#go");
      await arrived("hold=a");
      await page.locator("#more").scrollIntoViewIfNeeded();
      await expect(page.locator("#more")).not.toHaveAttribute("data-way-seen");
      // Longer than the script waits before it clicks.
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
      await stage.control("release/a");
      await expect(page.locator("h1")).toHaveText("Next");
    });

    test("a visit that gives way to a fragment's request leaves the page not busy", async ({ page }) => {
      await open(page, { start: link("next?hold=a") + wayLink("b", "part", { fragment: "panel" }) });
      await page.click("#go");
      await arrived("hold=a");
      await page.click("#b");
      await arrived("part");
      await expect(page.locator("html")).not.toHaveAttribute("aria-busy");
      await stage.control("release/a");
    });

    test("a link inside a search form leads to a whole page", async ({ page }) => {
      const own = sendingAttributes({ url: "start", isGet: true }, { fragment: "panel", history: true });
      await open(page, { start: `${startTag("form", own)}${link("next")}</form>` });
      await page.click("#go");
      await expect(page.locator("h1")).toHaveText("Next");
    });

    test("the stream follows the address when a link replaces what is around a live part", async ({
      page,
    }) => {
      const live = '<way-live src="events" data-follows="said"></way-live>';
      await open(page, { start: live + wayLink("go", "next?q=2", { fragment: "panel", history: true }) });
      await page.click("#go");
      await expect(page.locator("way-live")).toHaveAttribute("src", `/${library}/next?q=2&waymark-live=1`);
    });
  });
}
