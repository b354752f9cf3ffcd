import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { openDatabase } from "../../portal/database/open.ts";
import { loadDemo } from "../../portal/demo/load.ts";
import { expect, heading, htmxReady, test, usePortal } from "./portal.ts";

// Few members, since axe takes its time over each row of a report.
const settings = {};
let db;
test.beforeAll(async () => {
  settings.DATA_DIR = mkdtempSync(join(tmpdir(), "waymark-"));
  db = await openDatabase({ dataDir: settings.DATA_DIR });
  await loadDemo(db, { members: 26 });
  await db.updateTable("members").set({ details: "broken" }).where("id", "=", 26).execute();
  const name = "Wolfeschlegelsteinhausenbergerdorff".repeat(2);
  await db.updateTable("members").set({ name, balanceCents: 9_999_999_999 }).where("id", "=", 4).execute();
});
const portal = usePortal(settings);
test.afterAll(async () => {
  await db.destroy();
  rmSync(settings.DATA_DIR, { recursive: true, force: true });
});

const submit = async (page) => {
  await page.locator("main form button[type=submit]:not([formnovalidate])").click();
  await expect(page.locator(".way-summary")).toBeVisible();
};
const status = (code) => (page) => expect(page.locator(".eyebrow")).toContainText(code);

/** A name, an account, a path, and what leads from there to the state. */
const STATES = [
  ["sign-in", null, "/sign-in"],
  ["sign-in with errors", null, "/sign-in", submit],
  ["help", null, "/help"],
  ["about", null, "/about"],
  ["home", "both", "/", (page) => page.locator("#chart").scrollIntoViewIfNeeded()],
  ["list", "both", "/members"],
  ["dialog with errors", "both", "/members", submitDialog],
  ["empty list", "both", "/members?q=zzz"],
  ["list with a bad query", "both", `/members?q=${"z".repeat(101)}`],
  ["member with a long name", "both", "/members/4"],
  ["frozen member", "both", "/members/2"],
  ["statement", "both", "/members/1", openStatement],
  ["contact", "both", "/members/1/contact"],
  ["contact with errors", "both", "/members/1/contact", clearName],
  ["stale contact", "both", "/members/5/contact", makeStale],
  ["password with errors", "both", "/password", submit],
  ["new member with errors", "both", "/members/new", submit],
  ["booking with errors", "both", "/members/1/transactions", submit],
  ["booked", "both", "/members/1/transactions", book],
  ["not permitted", "both", "/members/2/transactions"],
  ["monthly report", "both", "/reports"],
  ["balances", "both", "/reports?type=balances"],
  ["ledger", "both", "/reports?type=ledger"],
  ["403", "member", "/members", status("403")],
  ["404", "member", "/nothing", status("404")],
  ["500", "both", "/members/26", status("500")],
];

async function openStatement(page) {
  await page.locator("a[href*=statements]").click();
  await expect(heading(page)).toContainText("Kontoauszug");
}

async function submitDialog(page) {
  await page.locator("[aria-haspopup=dialog]").click();
  await page.locator("dialog [type=submit]").click();
  await expect(page.locator("dialog .way-summary")).toBeVisible();
}

async function clearName(page) {
  await page.locator("#contact-name").fill("");
  await submit(page);
}

async function makeStale(page) {
  await db
    .updateTable("members")
    .set((eb) => ({ version: eb("version", "+", 1) }))
    .where("id", "=", 5)
    .execute();
  await page.locator("textarea").fill("Mine");
  await submit(page);
}

async function book(page) {
  await page.locator("#book-amount").fill("5");
  await page.locator("#book-button").click();
  await expect(page.locator("#flash p")).toBeVisible();
}

const describe = ({ violations }) =>
  violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));

// German has the longer words.
test.use({ locale: "de-DE" });

for (const [name, account, path, act] of STATES) {
  test(`${name}: passes axe in light and dark, and fits a phone`, async ({ page }) => {
    await (account ? portal.open(page, account, path) : page.goto(portal.at(path)));
    await htmxReady(page);
    await act?.(page);
    await expect(page.locator("main h1")).toBeVisible();
    await expect(page.locator(".loading, .way-fragment-error")).toHaveCount(0);
    // The legacy mode opens no second page, which only frames need.
    const axe = () => new AxeBuilder({ page }).setLegacyMode();
    expect.soft(describe(await axe().analyze())).toEqual([]);

    await page.emulateMedia({ colorScheme: "dark" });
    expect
      .soft(describe(await axe().withRules(["color-contrast", "link-in-text-block"]).analyze()))
      .toEqual([]);

    await page.setViewportSize({ width: 375, height: 700 });
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    expect.soft((await page.locator("header").boundingBox()).height).toBeLessThan(64);
  });
}

test.describe("on a phone without JavaScript", () => {
  test.use({ javaScriptEnabled: false, viewport: { width: 375, height: 700 } });

  test("the menu unfolds by keyboard", async ({ page }) => {
    await portal.open(page, "member", "/");
    const help = page.locator("#menu").getByText("Hilfe");
    await expect(help).toBeHidden();
    await page.locator("#menu summary").press("Enter");
    await help.press("Enter");
    await expect(heading(page)).toHaveText("Hilfe");
  });
});
