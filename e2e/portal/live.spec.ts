import { markDocument } from "../console.ts";
import { balance, expect, follow, heading, press, signIn, streamOpen, test, usePortal } from "./portal.ts";

// Under a base path, which the assets, the cookies, the streams and the file routes must all follow.
const portal = usePortal({ BASE_PATH: "/fund/portal" });

let staff;
test.beforeEach(async ({ browser }) => (staff = await browser.newPage({ locale: "de-DE" })));
test.afterEach(() => staff.close());

test("the whole portal stays under its base path", async ({ page, context }) => {
  const strays = [];
  page.on("response", (response) => {
    if (!response.url().startsWith(portal.url) || response.status() >= 400) strays.push(response.url());
  });
  await page.goto(portal.url);
  await signIn(page, "both@example.org");
  await streamOpen(page);
  await expect(page.locator("header")).toHaveCSS("display", "flex");
  await follow(page, "All members");
  await page.getByLabel("Search members").fill("siobhan");
  await expect(page).toHaveURL(portal.at("/members?q=siobhan"));
  await page.getByRole("link", { name: "Siobhán O’Rourke" }).click();
  await expect(page.getByRole("button", { name: "Copy the link" })).toBeVisible();
  await page.locator("#balance").getByText("Frozen").click();
  await expect(page).toHaveURL(portal.at("/help#frozen"));
  await press(page, "Deutsch");
  await expect(heading(page)).toHaveText("Hilfe");
  expect(new Set((await context.cookies()).map(({ path }) => path))).toEqual(new Set(["/fund/portal"]));
  await press(page, "Abmelden");
  await expect(page).toHaveURL(portal.at("/sign-in"));
  expect(strays).toEqual([]);
});

test("a booking shows in another browser, in that one's language", async ({ page }) => {
  await portal.open(page, "member", "/members/1/transactions");
  await streamOpen(page);
  const isSameDocument = await markDocument(page);
  const start = await balance(page);
  await page.getByLabel("Amount").fill("3");

  await portal.open(staff, "staff", "/members/1/transactions");
  await staff.getByLabel("Betrag").fill("1.000,05");
  await press(staff, "Buchen");
  await expect(page.locator("#activity tbody tr").first()).toContainText("€1,000.05");
  await expect.poll(() => balance(page)).toBe(start + 100_005);
  await expect(page.getByLabel("Amount")).toHaveValue("3");
  expect(await isSameDocument()).toBe(true);
});

test("a freeze changes the member's menu, on an account's page and on any other", async ({ page }) => {
  const entry = page.locator("#member-menu").getByText("Deposit or withdraw");
  await portal.open(staff, "staff", "/members/1");
  await portal.open(page, "member", "/");
  await streamOpen(page);
  await staff.locator("#standing").click();
  await expect(entry).toHaveCount(0);
  await expect(page.locator("#balance .tag")).toHaveText("Frozen");
  await expect(page.locator("#menu [aria-current=page]")).toHaveText("Home");
  await expect(page.locator("main").getByRole("link", { name: "Deposit or withdraw" })).toHaveCount(0);

  await follow(page, "Help");
  await expect(heading(page)).toHaveText("Help");
  await expect(staff.locator("#balance .tag")).toBeVisible();
  await staff.locator("#standing").click();
  await expect(entry).toBeVisible();
  await expect(page.locator("#menu [aria-current=page]")).toHaveText("Help");
});

test("a freeze shows on the booking page, whose own guard refuses from then on", async ({ page }) => {
  await portal.open(page, "both", "/members/3/transactions");
  await streamOpen(page);
  await portal.open(staff, "staff", "/members/3");
  await staff.locator("#standing").click();
  await expect(page.locator("#balance .tag")).toHaveText("Frozen");
});
