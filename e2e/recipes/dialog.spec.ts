import { click, expect, expectAccessible, forEachClient, test } from "./recipes.ts";

forEachClient((hasScripts) => {
  test("errors stay in the dialog, and success closes it and updates the row", async ({ page, open }) => {
    const demo = await open("/dialog");
    const editor = hasScripts ? page.getByRole("dialog", { name: "Edit the contact" }) : demo;
    const row = demo.locator("#entries-2");
    await click(row, "Edit");
    await editor.getByLabel("Name").fill("");
    await click(editor, "Save");
    await expect(editor.locator(".way-errors")).toBeVisible();
    if (hasScripts) await expectAccessible(page);
    await editor.getByLabel("Name").fill("Bo");
    await page.keyboard.press("Enter");
    await expect(row).toHaveText("Bo Edit");
    await expect(page.locator("dialog")).toHaveCount(0);
    await expect(page).toHaveURL("/dialog");
    if (hasScripts) await expect(row.getByRole("link")).toBeFocused();
  });

  test("on the dialog's own page, success leads to the list", async ({ page, open }) => {
    const demo = await open("/dialog/2");
    await demo.getByLabel("Name").fill("Bo");
    await click(demo, "Save");
    await expect(page).toHaveURL("/dialog");
    await expect(demo.locator("#entries-2")).toHaveText("Bo Edit");
  });
});

forEachClient(() => {
  test("Escape and Cancel send nothing, the focus returns, and it opens again", async ({ page, open }) => {
    const link = (await open("/dialog")).locator("#entries-3 a");
    const dialog = page.getByRole("dialog");
    const requests = [];
    page.on("request", (request) => requests.push(`${request.method()} ${new URL(request.url()).pathname}`));
    for (const close of [() => page.keyboard.press("Escape"), () => click(dialog, "Cancel")]) {
      await link.click();
      await expect(dialog.getByLabel("Name")).toHaveValue("Chloé Moreau");
      await dialog.getByLabel("Name").fill("Dropped");
      await close();
      await expect(page.locator("dialog")).toHaveCount(0);
      await expect(link).toBeFocused();
    }
    expect(requests).toEqual(["GET /dialog/3", "GET /dialog/3"]);
  });

  test("a refusal leaves the dialog for the page that explains it", async ({ page, open }) => {
    await click(await open("/dialog"), "Edit");
    await expect(page.getByRole("dialog")).toBeVisible();
    await page.request.delete("/bulk-actions/1");
    await click(page.getByRole("dialog"), "Save");
    await expect(page.locator("h1")).toHaveText("404 Not Found");
    await expect(page.locator("dialog")).toHaveCount(0);
    await click(page.locator("main"), "All recipes");
    await click(page.locator("main"), "A dialog form");
    await expect(page.locator(".demo")).toBeVisible();
  });

  test("late errors of a dialog that was closed stay out of the next one", async ({ page, open }) => {
    const demo = await open("/dialog");
    const name = page.getByRole("dialog").getByLabel("Name");
    await click(demo.locator("#entries-1"), "Edit");
    await name.fill(" ");
    const held = Promise.withResolvers();
    await page.route("**/dialog/1?*", held.resolve);
    await name.press("Enter");
    const route = await held.promise;
    await page.keyboard.press("Escape");
    await click(demo.locator("#entries-2"), "Edit");
    await name.fill("Bo");
    await Promise.all([page.waitForResponse("**/dialog/1?*"), route.continue()]);
    await click(page.getByRole("dialog"), "Save");
    await expect(demo.locator("#entries-2")).toHaveText("Bo Edit");
  });

  test("offline, no dialog opens, and the next click works", async ({ page, open }) => {
    const demo = await open("/dialog");
    await page.route("**/dialog/1", (route) => route.abort(), { times: 1 });
    await click(demo, "Edit");
    await expect(page.locator(".way-failure")).toBeVisible();
    await expect(page.locator("dialog")).toHaveCount(0);
    await click(demo, "Edit");
    await expect(page.getByRole("dialog").getByLabel("Name")).toHaveValue("Ada Okafor");
  });
}, ["htmx4", "htmx2", "turbo"]);
