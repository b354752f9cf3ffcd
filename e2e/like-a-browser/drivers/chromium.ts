import { readFileSync } from "node:fs";

/** Drives one page of Playwright's. It alone can see downloads and other windows. */
export async function chromiumDriver(browser, javaScriptEnabled) {
  const context = await browser.newContext({ javaScriptEnabled });
  const page = await context.newPage();
  const others = () => context.pages().filter((each) => each !== page);
  let downloads = [];
  page.on("download", (download) => downloads.push(download));
  const middleOf = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    return [x + width / 2, y + height / 2];
  };

  return {
    async open(url) {
      await Promise.all([context.clearCookies(), ...others().map((each) => each.close())]);
      downloads = [];
      if (page.url().split("#")[0] === url.split("#")[0]) await page.goto("about:blank");
      await page.goto(url);
    },
    // The answer is lost if the script itself leaves the page.
    evaluate: (script) =>
      page
        .evaluate(script)
        .catch((error) => (script.startsWith("history.") ? undefined : Promise.reject(error))),
    click: (selector, options) => page.click(selector, { force: true, ...options }),
    type: (selector, text) => page.fill(selector, text),
    press: (selector, key) => page.press(selector, key),
    attach: (selector) =>
      page.setInputFiles(selector, { name: "ä.txt", mimeType: "text/plain", buffer: Buffer.from("File") }),
    async clickBoth(first, second, between) {
      const points = [await middleOf(first), await middleOf(second)];
      await page.mouse.click(...points[0]);
      await between();
      await page.mouse.click(...points[1]);
    },
    outside: async () => ({
      windows: others().map((each) => each.url()),
      downloads: await Promise.all(
        downloads.map(async (each) => [each.suggestedFilename(), readFileSync(await each.path(), "hex")]),
      ),
    }),
    close: () => context.close(),
  };
}
