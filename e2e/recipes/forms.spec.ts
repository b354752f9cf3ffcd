import { click, expect, forEachClient, test } from "./recipes.ts";

const flash = (page) => page.locator("#flash");

forEachClient((hasScripts) => {
  test("dependent selects", async ({ page, open }) => {
    const demo = await open("/dependent-selects");
    await demo.getByLabel("Traveller").fill("Ada");
    await demo.getByLabel("Country").selectOption("Japan");
    if (!hasScripts) await demo.locator(".way-field", { hasText: "Country" }).getByRole("button").click();
    await expect(demo.getByLabel("City").locator("option")).toHaveText(["Choose", "Kyoto", "Osaka", "Tokyo"]);
    await expect(demo.getByLabel("City")).toHaveAccessibleDescription("3 cities to choose from");
    await expect(demo.locator(".way-summary")).toBeHidden();
    await demo.getByLabel("City").selectOption("Osaka");
    await click(demo, "Book");
    await expect(flash(page)).toHaveText("Ada travels to Osaka.");
  });

  test("form rows", async ({ page, open }) => {
    const demo = await open("/form-rows");
    const articles = demo.getByLabel("Article");
    await click(demo, "Add an item");
    await expect(articles.nth(1)).toBeFocused();
    await articles.nth(1).fill("Rice");
    await click(demo, "Remove");
    await expect(articles).toHaveCount(1);
    await expect(articles).toHaveValue("Rice");
    await expect(demo.locator(".way-summary")).toBeHidden();
    await demo.getByLabel("Count").fill("3");
    await page.keyboard.press("Enter");
    await expect(flash(page)).toHaveText("Ordered 3 × Rice.");
  });

  test("a wizard goes back with nothing checked or lost", async ({ page, open }) => {
    const demo = await open("/wizard");
    await click(demo, "Next");
    await expect(demo.locator(".way-summary")).toBeVisible();
    await demo.getByLabel("Name").fill("Ada");
    await click(demo, "Next");
    await demo.getByLabel("Email").fill("ada@");
    await click(demo, "Back");
    await expect(demo.getByLabel("Name")).toHaveValue("Ada");
    await expect(demo.locator(".way-summary")).toBeHidden();
    await click(demo, "Next");
    await expect(demo.getByLabel("Email")).toHaveValue("ada@");
    await demo.getByLabel("Email").fill("ada@example.org");
    await page.keyboard.press("Enter");
    await expect(flash(page)).toHaveText("Welcome, Ada. We will write to ada@example.org.");
  });

  test("an upload", async ({ page, open }) => {
    const demo = await open("/upload");
    const choose = (bytes) =>
      demo
        .getByLabel("File")
        .setInputFiles({ name: "größe.txt", mimeType: "text/plain", buffer: Buffer.alloc(bytes, "a") });
    await demo.getByLabel("Title").fill("Notes");
    await choose(200_000);
    await click(demo, "Upload");
    await expect(demo.getByLabel("File")).toHaveAttribute("aria-invalid", "true");
    await choose(1234);
    await click(demo, "Upload");
    await expect(flash(page)).toHaveText("Notes: größe.txt has 1,234 bytes.");
  });
});
