import { markDocument } from "../console.ts";
import { expect, follow, heading, htmxReady, press, signIn, test, usePortal } from "./portal.ts";

const portal = usePortal();
const blocks = (page) => page.locator("#menu h2");

const MENUS = {
  member: ["My account", "General"],
  frozen: ["My account", "General"],
  staff: ["Staff", "General"],
  both: ["My account", "Staff", "Staff and member", "General"],
};

for (const [account, menus] of Object.entries(MENUS)) {
  test(`${account} signs in, sees its menu and signs out`, async ({ page }) => {
    await page.goto(portal.at("/"));
    await expect(page.locator("#menu a")).toHaveText(["Sign in", "Help", "About"]);
    await signIn(page, `${account}@example.org`);
    await expect(blocks(page)).toHaveText(menus);
    await expect(page.locator("#member-menu a", { hasText: "Deposit" })).toHaveCount(
      account === "member" || account === "both" ? 1 : 0,
    );
    await expect(page.locator("#staff-menu #reports-menu #lists-menu a")).toHaveText(
      menus.includes("Staff") ? ["Balances", "Ledger"] : [],
    );
    await press(page, "Sign out");
    await expect(page.locator("#flash")).toHaveText("You have signed out.");
    await page.goBack();
    await expect(heading(page)).toHaveText("Sign in");
  });
}

test("boosted links keep the menu, the breadcrumbs and the title right, also on Back", async ({ page }) => {
  await portal.open(page, "both", "/");
  await htmxReady(page);
  const isSameDocument = await markDocument(page);
  async function expectAt(path, title, crumbs) {
    await expect(page).toHaveURL(portal.at(path));
    await expect(page).toHaveTitle(`${title} · Waymark Savings`);
    await expect(page.locator(".way-breadcrumbs li")).toHaveText(crumbs);
    await expect(page.locator("#menu [aria-current=page]")).toHaveAttribute("href", path);
  }
  await follow(page, "My entry in the list");
  await expectAt("/members?q=3", "My entry in the list", ["Staff and member", "My entry in the list"]);
  await page.locator("#member-rows a").click();
  await expectAt("/members/3", "Søren Weiß", ["My account", "Summary"]);
  await expect(page.locator("#viewed-member-menu")).toHaveCount(0);

  await follow(page, "Frozen accounts");
  await page.getByRole("link", { name: "Siobhán O’Rourke" }).click();
  await expectAt("/members/2", "Siobhán O’Rourke", ["Siobhán O’Rourke", "Summary"]);
  await expect(page.locator("#viewed-member-menu a")).toHaveText(["Summary", "Contact details"]);
  await follow(page, "Help");
  await expectAt("/help", "Help", ["General", "Help"]);
  await page.goBack();
  await expectAt("/members/2", "Siobhán O’Rourke", ["Siobhán O’Rourke", "Summary"]);
  expect(await isSameDocument()).toBe(true);
});

test("a panel is refreshed without a page load", async ({ page }) => {
  await portal.open(page, "member", "/members/1");
  await htmxReady(page);
  const isSameDocument = await markDocument(page);
  for (const id of ["balance", "activity"]) {
    const panel = page.locator(`#${id}`);
    const before = await panel.textContent();
    await panel.evaluate((element) => (element.textContent = "Old"));
    await page.getByRole("link", { name: `Refresh the ${id}` }).click();
    await expect(panel).toHaveText(before);
  }
  await expect(page).toHaveURL(portal.at("/members/1"));
  expect(await isSameDocument()).toBe(true);
});

test("with an expired sign-in, a panel's refresh leads to the sign-in page and back", async ({ page }) => {
  await portal.open(page, "member", "/members/1");
  await htmxReady(page);
  await page.context().clearCookies();
  await page.getByRole("link", { name: "Refresh the balance" }).click();
  await expect(heading(page)).toHaveText("Sign in");
  await expect(page.locator("#balance")).toHaveCount(0);
  await signIn(page, "member@example.org");
  await expect(page).toHaveURL(portal.at("/members/1"));
});

test("the statement's link is copied, after a page load and after each boosted visit", async ({ page }) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  async function copy(id) {
    await press(page, "Copy the link");
    await expect(page.getByText("Copied.")).toBeVisible();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    expect(copied).toContain(portal.at(`/statements/${id}?`));
    return copied;
  }
  await portal.open(page, "both", "/members/1");
  await copy(1);
  await page.locator("#member-menu").getByText("Summary").click();
  await expect(heading(page)).toHaveText("Søren Weiß");
  await copy(3);

  await page.goto(portal.at("/help"));
  await htmxReady(page);
  await follow(page, "Summary");
  const link = await copy(3);
  await page.context().clearCookies();
  await page.goto(link);
  await expect(heading(page)).toHaveText("Statement for Søren Weiß");
});

test("the language is switched in place, and stays", async ({ page }) => {
  await portal.open(page, "staff", "/members?letter=E");
  await htmxReady(page);
  await page.locator("#letter-K").click();
  await expect(page).toHaveURL(portal.at("/members?letter=K"));
  await press(page, "Deutsch");
  await expect(page.locator("html")).toHaveAttribute("lang", "de");
  await expect(page).toHaveURL(portal.at("/members?letter=K"));
  await expect(page.locator("#member-rows .number").first()).toHaveText(/,\d\d\s€$/);
  await follow(page, "Monat");
  await expect(heading(page)).toHaveText("Monatssummen");
  await expect(blocks(page)).toHaveText(["Verwaltung", "Allgemein"]);
  await press(page, "English");
  await expect(heading(page)).toHaveText("Monthly totals");
});

test("the reports show a chart, every row, and downloads", async ({ page }) => {
  await portal.open(page, "staff", "/reports");
  await htmxReady(page);
  await expect(page.locator(".chart rect")).toHaveCount(24);
  await follow(page, "Balances");
  await expect(page.locator("table.long tbody tr")).toHaveCount(2000);
  await htmxReady(page);
  const download = page.waitForEvent("download");
  await page.getByText("Download as JSON").click();
  const pieces = await (await (await download).createReadStream()).toArray();
  expect(JSON.parse(Buffer.concat(pieces)).rows).toHaveLength(2000);
});

test("a boosted link to a page that has gone out of reach shows the error page", async ({ page }) => {
  await portal.open(page, "staff", "/");
  await htmxReady(page);
  await portal.open(await page.context().newPage(), "member", "/help");
  await follow(page, "All members");
  await expect(heading(page)).toHaveText("Not allowed");
  await expect(page).toHaveTitle("Not allowed · Waymark Savings");
});

test("the chart at home is loaded when it is about to be seen", async ({ page }) => {
  await page.setViewportSize({ width: 375, height: 300 });
  await portal.open(page, "both", "/");
  await htmxReady(page);
  await expect(page.locator("#chart")).toHaveText("Loading…");
  await page.locator("#chart").scrollIntoViewIfNeeded();
  await expect(page.locator(".chart rect")).toHaveCount(24);
});
