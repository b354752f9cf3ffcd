import { markDocument } from "../console.ts";
import { expect, heading, htmxReady, press, signIn, test, usePortal } from "./portal.ts";

const portal = usePortal();
const rows = (page) => page.locator("#member-rows tr");
const opener = (page) => page.locator("main").getByRole("link", { name: "Add a member" });
const dialog = (page) => page.getByRole("dialog", { name: "Add a member" });

async function openList(page, query = "") {
  await portal.open(page, "staff", `/members${query}`);
  await htmxReady(page);
}

async function addMember(page, name, email) {
  await page.getByLabel("Name", { exact: true }).fill(name);
  await page.getByLabel("Email", { exact: true }).fill(email);
  await page.getByLabel("First password").fill("a long password");
  await press(page, "Add the member");
}

test("a member is added in a dialog, which keeps its errors, and comes first in the list", async ({
  page,
}) => {
  await openList(page, "?q=quill");
  const isSameDocument = await markDocument(page);
  await expect(page.getByText("No member matches")).toBeVisible();
  await opener(page).click();
  await dialog(page).getByRole("link", { name: "Cancel" }).click();
  await expect(dialog(page)).toHaveCount(0);

  await opener(page).click();
  await addMember(page, "Uma Quill", "member@example.org");
  await expect(dialog(page).locator(".way-summary")).toContainText("already in use");
  await addMember(page, "Uma Quill", "uma@example.org");
  await expect(page.locator("#flash")).toHaveText("Uma Quill is now a member.");
  await expect(dialog(page)).toHaveCount(0);
  await expect(opener(page)).toBeFocused();
  await expect(page.getByText("No member matches")).toBeHidden();

  await opener(page).click();
  await addMember(page, "Vic Quill", "vic@example.org");
  await expect(rows(page)).toHaveText([/Vic Quill/, /Uma Quill/]);
  await expect(page).toHaveURL(portal.at("/members?q=quill"));
  expect(await isSameDocument()).toBe(true);
});

for (const moment of ["opens", "is sent"]) {
  test(`a sign-in that has expired when the dialog ${moment} leads to the sign-in page and back`, async ({
    page,
  }) => {
    await openList(page, "?letter=E");
    if (moment === "opens") await page.context().clearCookies();
    await opener(page).click();
    if (moment === "is sent") {
      await expect(dialog(page)).toBeVisible();
      await page.context().clearCookies();
      await addMember(page, "Nobody", "nobody@example.org");
    }
    await expect(heading(page)).toHaveText("Sign in");
    await expect(page.locator("dialog")).toHaveCount(0);
    await signIn(page, "staff@example.org");
    await expect(page).toHaveURL(portal.at("/members?letter=E"));
  });
}

test("a row's button freezes the account after a question, and unfreezes it", async ({ page }) => {
  await openList(page, "?q=1");
  const isSameDocument = await markDocument(page);
  const questions = [];
  page.on("dialog", (question) => {
    questions.push(question.message());
    return question.accept();
  });
  await press(page, "Freeze");
  await expect(rows(page).locator(".tag")).toHaveText("Frozen");
  await expect(page.locator("#menu .way-menu-badge")).toHaveText("9");
  await expect(page.locator("#menu [aria-current=page]")).toHaveText("All members");
  await expect(page.locator("#viewed-member-menu")).toHaveCount(0);
  await expect(page.getByRole("button", { name: "Unfreeze" })).toBeFocused();
  await press(page, "Unfreeze");
  await expect(rows(page).locator(".tag")).toHaveCount(0);
  expect(questions).toEqual(["Freeze the account of Émile Lefèvre?"]);
  await expect(page).toHaveURL(portal.at("/members?q=1"));
  expect(await isSameDocument()).toBe(true);
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the dialog's link and a row's button lead to whole pages", async ({ page }) => {
    await portal.open(page, "staff", "/members");
    await opener(page).click();
    await addMember(page, "Wim Oost", "wim@example.org");
    await expect(heading(page)).toHaveText("Wim Oost");

    await page.goto(portal.at("/members?q=wim@example.org"));
    await press(page, "Freeze");
    await expect(page.locator("#flash")).toHaveText("The account of Wim Oost is frozen.");
    await press(page, "Unfreeze account");
    await expect(page.locator("#flash")).toContainText("is open again");
  });

  test("the lazy chart comes with the page", async ({ page }) => {
    await portal.open(page, "staff", "/");
    await expect(page.locator(".chart rect")).toHaveCount(24);
  });
});
