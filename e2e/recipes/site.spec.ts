import { readdirSync, readFileSync } from "node:fs";
import { click, expect, expectAccessible, test } from "./recipes.ts";

test.use({ client: "htmx4" });

const folders = readdirSync("recipes").filter(
  (name) => /^[a-z-]+$/.test(name) && !["site", "build"].includes(name),
);

test("every recipe is in the menu, shows its source, and fits a phone", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 720 });
  for (const folder of folders) {
    await page.goto(`/${folder}`);
    await expect(page.locator(".way-menu [aria-current]")).toHaveAttribute("href", `/${folder}`);
    expect(await page.locator(".source code").first().textContent()).toBe(
      readFileSync(`recipes/${folder}/routes.ts`, "utf8"),
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth), folder).toBe(360);
  }
  await expectAccessible(page, ["html"]);
});

test("the switch loads the same page with another library", async ({ page }) => {
  await page.goto("/tabs?team=Sales");
  await click(page, "Turbo");
  await expect(page.getByRole("button", { pressed: true })).toHaveText("Turbo");
  await expect.poll(() => page.evaluate(() => ["Turbo" in window, "htmx" in window])).toEqual([true, false]);

  await click(page, "None");
  await expect(page.getByRole("button", { pressed: true })).toHaveText("None");
  await page.getByText("How large is it?", { exact: true }).click();
  await expect(page.locator("#size")).toHaveText("It has 13 people.");
});

test("an answer from another build is swapped in, since that default is off", async ({ page, open }) => {
  const demo = await open("/tabs");
  await page.route(/team=Sales/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), "waymark-build": "newer" } });
  });
  await click(demo, "Sales");
  await expect(demo.getByRole("heading")).toHaveText("The Sales team");
});

test.describe(() => {
  test.use({ client: "htmx2" });

  test("htmx 2 still swaps where it is no global, as when it is imported as a module", async ({
    page,
    open,
  }) => {
    const script = readFileSync("node_modules/htmx2/dist/htmx.js", "utf8");
    await page.route("**/clients/htmx2.js", (route) =>
      route.fulfill({ contentType: "text/javascript", body: `(() => {${script}})()` }),
    );
    const demo = await open("/tabs");
    await click(demo, "Sales");
    await expect(demo.getByRole("heading")).toHaveText("The Sales team");
    await demo.getByText("How large is it?").click();
    await expect(demo.locator("#size")).toHaveText("It has 13 people.");
    expect(await page.evaluate(() => "htmx" in window)).toBe(false);
  });
});
