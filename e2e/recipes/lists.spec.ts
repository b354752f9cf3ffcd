import { readFileSync } from "node:fs";
import { click, expect, forEachClient, test } from "./recipes.ts";

forEachClient((hasScripts) => {
  test("active search", async ({ page, open }) => {
    const demo = await open("/active-search");
    const search = async (text) => {
      await demo.getByRole("searchbox").fill(text);
      if (!hasScripts) await page.keyboard.press("Enter");
    };
    await expect(demo.locator("#count")).toHaveText("These are the first 8 of 40.");
    // The list is emptied, though all the markup in that answer is its companion's.
    await search("zzz");
    await expect(demo.getByText("Nobody has that name.")).toBeVisible();
    await expect(demo.locator("#count")).toBeEmpty();
    await search(" BJORN m");
    await expect(demo.locator("li")).toHaveText(["Björn Moreau"]);
    await expect(demo.getByText("Nobody has that name.")).toBeHidden();
    await expect.poll(() => new URL(page.url()).searchParams.get("q")).toBe(" BJORN m");
    if (hasScripts) await expect(demo.getByRole("searchbox")).toBeFocused();
  });

  test("a table is sorted, filtered, paged and downloaded, and Back returns", async ({ page, open }) => {
    const demo = await open("/table");
    const teams = demo.locator("td:last-child");
    await click(demo, "Team");
    await expect(teams).toHaveText(Array(6).fill("Design"));
    await demo.getByLabel("Team").focus();
    await demo.getByLabel("Team").selectOption("Sales");
    if (!hasScripts) await click(demo, "Filter");
    await expect(teams).toHaveText(Array(6).fill("Sales"));
    if (hasScripts) await expect(demo.getByLabel("Team")).toBeFocused();
    await click(demo, "Next");
    await expect(page).toHaveURL("/table?sort=team&team=Sales&page=2");
    await expect(demo.getByRole("link", { name: "Previous" })).toBeVisible();

    const [download] = await Promise.all([page.waitForEvent("download"), click(demo, "Download as CSV")]);
    const lines = readFileSync(await download.path(), "utf8")
      .trim()
      .split("\r\n");
    expect([lines.length, lines.filter((line) => line.includes("Sales")).length]).toEqual([14, 13]);

    await page.goBack();
    await expect(demo.getByRole("link", { name: "Previous" })).toBeHidden();
    await expect(teams).toHaveText(Array(6).fill("Sales"));
  });

  test("load more", async ({ page, open }) => {
    await page.setViewportSize({ width: 1280, height: 500 });
    const demo = await open("/load-more");
    const rows = demo.locator("li");
    await expect(rows).toHaveCount(10);
    await click(demo, "Load more");
    if (!hasScripts) return expect(rows.first()).toHaveText(/^11\./);
    for (const count of [20, 30]) {
      await expect(rows.nth(count - 1)).toBeAttached();
      await demo.locator("#next").scrollIntoViewIfNeeded();
    }
    await expect(demo.getByText("That is everyone.")).toBeVisible();
    await expect(rows).toHaveText(Array.from({ length: 40 }, (_, i) => new RegExp(`^${i + 1}\\. `)));
    await expect(page).toHaveURL("/load-more");
  });

  test("click to edit", async ({ page, open }) => {
    const demo = await open("/click-to-edit");
    const row = demo.locator("#cards-2");
    await click(row, "Edit");
    await row.getByLabel("Name").fill("Dropped");
    await click(row, "Cancel");
    await expect(row).toHaveText("Björn Lindqvist Edit");
    await click(row, "Edit");
    await expect(row.getByLabel("Name")).toBeFocused();
    await row.getByLabel("Name").fill(" ");
    await click(row, "Save");
    await expect(row.locator(".way-errors")).toBeVisible();
    await row.getByLabel("Name").fill("<b>Bo</b>");
    await click(row, "Save");
    await expect(row).toHaveText("<b>Bo</b> Edit");
    await expect(demo.locator("#cards > li")).toHaveCount(4);
    await expect(page).toHaveURL("/click-to-edit");
  });

  test("bulk actions, and deleting down to the empty state", async ({ page, open }) => {
    const demo = await open("/bulk-actions");
    const states = demo.locator("td:nth-child(2)");
    for (const i of [0, 2]) await demo.getByRole("checkbox").nth(i).check();
    await click(demo, "Pause");
    await expect(states).toHaveText(["Paused", "Active", "Paused", "Active"]);
    await demo.getByRole("checkbox").nth(2).check();
    await click(demo, "Activate");
    await expect(states).toHaveText(["Paused", "Active", "Active", "Active"]);

    const questions = [];
    page.on("dialog", (dialog) =>
      questions.push(dialog.message()) === 1 ? dialog.dismiss() : dialog.accept(),
    );
    if (hasScripts) await click(demo, "Delete");
    for (const left of [3, 2, 1, 0]) {
      await expect(demo.getByText("No contacts are left.")).toBeHidden();
      await click(demo, "Delete");
      await expect(states).toHaveCount(left);
    }
    await expect(demo.getByText("No contacts are left.")).toBeVisible();
    expect([questions.length, questions[0]]).toEqual(
      hasScripts ? [5, "Delete Esra Lindqvist?"] : [0, undefined],
    );
    await expect(page).toHaveURL("/bulk-actions");
  });

  test("tabs, with a part that loads when it is seen", async ({ page, open }) => {
    const loads = [];
    page.on(
      "request",
      (request) => request.headers()["waymark-target"]?.includes("slot") && loads.push(request.url()),
    );
    const demo = await open("/tabs");
    if (!hasScripts) await page.waitForURL(/in-order/);
    await click(demo, "Sales");
    await expect(demo.getByRole("heading")).toHaveText("The Sales team");
    await expect(demo.locator("[aria-current]")).toHaveText("Sales");
    await expect(page).toHaveURL("/tabs?team=Sales");
    expect(loads).toEqual([]);
    await demo.getByText("How large is it?").click();
    await expect(demo.locator("#size")).toHaveText("It has 13 people.");
    await expect(demo.locator("#size")).not.toHaveAttribute("aria-busy");
    expect(loads.length).toBe(hasScripts ? 1 : 0);
  });
});
