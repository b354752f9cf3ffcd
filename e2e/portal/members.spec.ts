import { markDocument } from "../console.ts";
import { expect, heading, htmxReady, press, test, usePortal } from "./portal.ts";

const portal = usePortal();
const names = (page) => page.locator("#member-rows td:first-child > a:first-child");
const box = (page) => page.getByLabel("Search members");
const currentLetter = (page) => page.locator("#letters [aria-current]");

test("search as you type keeps the focus, the address bar and Back right", async ({ page }) => {
  await portal.open(page, "staff", "/members");
  await htmxReady(page);
  const isSameDocument = await markDocument(page);
  const everyone = await names(page).allTextContents();
  await box(page).pressSequentially("SIOBH");
  await expect(names(page)).toHaveText(["Siobhán O’Rourke"]);
  await expect(page).toHaveURL(portal.at("/members?q=SIOBH"));
  await page.keyboard.type("zz");
  await expect(page.getByText("No member matches “SIOBHzz”.")).toBeVisible();
  await expect(names(page)).toHaveCount(0);
  await expect(box(page)).toBeFocused();

  await box(page).fill("soren weiss");
  await page.getByRole("link", { name: "Søren Weiß" }).click();
  await expect(heading(page)).toHaveText("Søren Weiß");
  await page.goBack();
  await expect(box(page)).toHaveValue("soren weiss");
  await expect(names(page)).toHaveText(["Søren Weiß"]);
  await page.locator("#letter-all").click();
  await expect(box(page)).toHaveValue("");
  await expect(names(page)).toHaveText(everyone);
  expect(await isSameDocument()).toBe(true);
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with htmx" : "without JavaScript", () => {
    test.use({ javaScriptEnabled });
    async function open(page, path) {
      await portal.open(page, "staff", path);
      if (javaScriptEnabled) await htmxReady(page);
    }

    test("A to Z and paging, with Back and a reload", async ({ page }) => {
      await open(page, "/members");
      await page.locator("#letter-E").click();
      await expect(page).toHaveURL(portal.at("/members?letter=E"));
      await expect(currentLetter(page)).toHaveText("E");
      await expect(names(page)).toHaveText(Array(25).fill(/^[EÉ]/));
      const first = await names(page).allTextContents();

      await page.locator("#next-page").click();
      await expect(page).toHaveURL(/letter=E&after=/);
      await expect(page.locator("#previous-page")).toBeVisible();
      await expect(names(page).first()).toBeInViewport();
      const second = await names(page).allTextContents();
      expect(second).not.toEqual(first);
      await page.locator("#previous-page").click();
      await expect(names(page)).toHaveText(first);
      await page.goBack();
      await expect(names(page)).toHaveText(second);
      await page.reload();
      await expect(names(page)).toHaveText(second);

      await page.locator("#next-page").click();
      await expect(names(page).filter({ hasText: "Émile" }).first()).toBeVisible();
    });

    test("names in other scripts are listed and found", async ({ page }) => {
      await open(page, "/members");
      await page.getByRole("link", { name: "Other scripts" }).click();
      await expect(names(page)).toHaveText(Array(25).fill(/^\P{sc=Latin}+$/u));
      await box(page).fill("коваленко");
      await press(page, "Search");
      await expect(names(page).first()).toContainText("Коваленко");
      await expect(currentLetter(page)).toHaveCount(0);
    });

    test("the list of frozen accounts stays one during a search and under a letter", async ({ page }) => {
      await open(page, "/members?frozen=true");
      await expect(names(page)).toHaveCount(8);
      await box(page).fill("soren weiss");
      await press(page, "Search");
      await expect(page.getByText("No member matches")).toBeVisible();
      await page.locator("#letter-all").click();
      await expect(page.locator("#member-rows .tag")).toHaveCount(8);
      await expect(names(page)).toHaveCount(8);
    });
  });
}
