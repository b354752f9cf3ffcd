import { DEMO_PASSWORD } from "../../portal/demo/accounts.ts";
import { markDocument } from "../console.ts";
import { balance, expect, heading, htmxReady, press, signIn, test, usePortal } from "./portal.ts";

const summary = (page) => page.locator(".way-summary");
const flash = (page) => page.locator("#flash");
const field = (page, label) => page.getByLabel(label, { exact: true });

async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with htmx" : "without JavaScript", () => {
    test.use({ javaScriptEnabled });
    const portal = usePortal();

    /** The function that it gives fails if htmx has let the browser load a page since. */
    async function open(page, account, path) {
      await portal.open(page, account, path);
      if (!javaScriptEnabled) return () => {};
      await htmxReady(page);
      const isSameDocument = await markDocument(page);
      return async () => expect(await isSameDocument()).toBe(true);
    }

    test("sign-in", async ({ page }) => {
      await page.goto(portal.at("/members/1/contact"));
      await press(page, "Sign in");
      await expect(summary(page).getByRole("link")).toHaveCount(2);
      await signIn(page, "member@example.org", "not the password");
      await expect(summary(page)).toContainText("The email address or the password is wrong.");
      await expect(summary(page)).toBeFocused();
      await expect(field(page, "Email")).toHaveValue("member@example.org");
      await expect(field(page, "Password")).toHaveValue("");
      await signIn(page, " Member@Example.org ");
      await expect(page).toHaveURL(portal.at("/members/1/contact"));
    });

    test("contact details, with every kind of field", async ({ page }) => {
      const expectNoLoad = await open(page, "member", "/members/1/contact");
      const typed = { "Date of birth": "1984-02-29", City: "Łódź", Notes: '<i>"Two"</i>\nlines' };
      await fill(page, { ...typed, Email: "staff@example.org", "Number of phone 1": "12" });
      // The check on leaving a field adds a line, which would move the next control away under the click.
      await field(page, "Number of phone 1").blur();
      if (await page.evaluate(() => "htmx" in window)) {
        await expect(page.getByText("at least five digits")).toBeVisible();
      }
      await field(page, "Country").selectOption("Poland");
      await field(page, "Languages").selectOption(["fr", "pl"]);
      await field(page, "By post").check();
      await field(page, "Meetings").check();
      await field(page, "Send the newsletter").uncheck();
      await press(page, "Save");
      await expect(summary(page)).toBeFocused();
      await summary(page).getByRole("link", { name: "at least five digits" }).click();
      await expect(field(page, "Number of phone 1")).toBeFocused();
      await fill(page, { "Number of phone 1": "+49 30 123456" });
      await press(page, "Save");
      await expect(summary(page)).toContainText("already in use");
      await fill(page, { Email: "member@example.org" });
      await press(page, "Save");
      await expect(flash(page)).toHaveText("The contact details have been saved.");
      await expect(page).toHaveURL(portal.at("/members/1"));
      await expectNoLoad();

      await page.goto(portal.at("/members/1/contact"));
      for (const [label, value] of Object.entries({ ...typed, Country: "PL" }))
        await expect(field(page, label)).toHaveValue(value);
      await expect(field(page, "Languages")).toHaveValues(["fr", "pl"]);
      for (const label of ["By post", "Meetings"]) await expect(field(page, label)).toBeChecked();
      await expect(field(page, "Send the newsletter")).not.toBeChecked();
    });

    test("an edit on stale data is shown, not overwritten", async ({ page, context }) => {
      await open(page, "staff", "/members/10/contact");
      const other = await context.newPage();
      await open(other, "staff", "/members/10/contact");
      await fill(other, { Notes: "Theirs" });
      await press(other, "Save");
      await expect(flash(other)).toContainText("saved");

      await fill(page, { Notes: "Mine" });
      await press(page, "Save");
      await expect(summary(page)).toContainText("Someone changed these details");
      await expect(page.locator(".notice dd")).toHaveText(["Theirs"]);
      await expect(field(page, "Notes")).toHaveValue("Mine");
      await press(page, "Save");
      await expect(flash(page)).toContainText("saved");
    });

    test("password", async ({ page }) => {
      const expectNoLoad = await open(page, "frozen", "/password");
      async function change(current, next, repeated = next) {
        await fill(page, {
          "Current password": current,
          "New password": next,
          "Repeat the new password": repeated,
        });
        await press(page, "Change password");
      }
      await change(DEMO_PASSWORD, "a long password", "another one");
      await expect(summary(page)).toContainText("The two new passwords differ.");
      await change("wrong", "a long password");
      await expect(summary(page)).toContainText("This is not your current password.");
      await change(DEMO_PASSWORD, "a long password");
      await expect(flash(page)).toContainText("Your password has been changed");
      await expect(page).toHaveURL(portal.at("/"));
      await expectNoLoad();
    });

    test("a new member, who can then sign in", async ({ page }) => {
      const expectNoLoad = await open(page, "staff", "/members/new");
      await fill(page, { Name: "Zoë <Ng>", Email: "zoe@example.org", "First password": "short" });
      await press(page, "Add the member");
      await expect(summary(page)).toContainText("Use at least 10 characters.");
      await fill(page, { "First password": "a long password" });
      await press(page, "Add the member");
      await expect(flash(page)).toHaveText("Zoë <Ng> is now a member.");
      await expect(page.locator("#activity")).toHaveText("No transactions yet.");
      await expectNoLoad();

      await page.context().clearCookies();
      await page.goto(portal.at("/"));
      await signIn(page, "zoe@example.org", "a long password");
      await expect(heading(page)).toHaveText("Hello, Zoë <Ng>");
    });

    test("freezing and unfreezing, which a member may not", async ({ page, context }) => {
      const expectNoLoad = await open(page, "staff", "/members/1");
      const badge = page.locator("#menu .way-menu-badge");
      const entry = page.locator("#viewed-member-menu").getByText("Deposit or withdraw");
      await press(page, "Freeze account");
      await expect(flash(page)).toHaveText("The account of Émile Lefèvre is frozen.");
      await expect(badge).toHaveText("9");
      await expect(entry).toHaveCount(0);
      await expect(page.locator("#menu [aria-current=page]")).toHaveText("Summary");
      await press(page, "Unfreeze account");
      await expect(flash(page)).toContainText("is open again");
      await expect(badge).toHaveText("8");
      await expect(entry).toBeVisible();
      await expect(page).toHaveURL(portal.at("/members/1"));
      await expectNoLoad();

      await portal.open(await context.newPage(), "member", "/help");
      await press(page, "Freeze account");
      await expect(heading(page)).toHaveText("Not allowed");
    });

    test("a withdrawal, and a deposit with a double click", async ({ page }) => {
      const expectNoLoad = await open(page, "member", "/members/1/transactions");
      const start = await balance(page);
      await field(page, "Withdrawal").check();
      await fill(page, { Amount: "999,999" });
      await press(page, "Book");
      await expect(summary(page)).toContainText("This is more than the balance");
      await expect(summary(page)).toBeFocused();
      await fill(page, { Amount: "€20" });
      await press(page, "Book");
      await expect(flash(page)).toHaveText("€20.00 has been withdrawn.");
      await expect(page.locator("#activity tbody tr").first()).toContainText("-€20.00");
      await expect.poll(() => balance(page)).toBe(start - 2000);

      await field(page, "Deposit").check();
      await fill(page, { Amount: "1,234.50" });
      // The first answer waits for the second click, as on a slow line.
      const clicked = Promise.withResolvers();
      await page.route("**/transactions", async (route) => {
        const response = await route.fetch({ maxRedirects: 0 });
        await clicked.promise;
        await route.fulfill({ response });
      });
      await page.locator("#book-button").dblclick({ delay: 20, noWaitAfter: true });
      clicked.resolve();
      await expect(flash(page)).toHaveText("€1,234.50 has been deposited.");
      await expect(field(page, "Amount")).toHaveValue("");
      await expectNoLoad();
      await page.unrouteAll({ behavior: "wait" });
      await page.reload();
      expect(await balance(page)).toBe(start - 2000 + 123_450);
      await expect(flash(page)).toBeEmpty();
    });

    test("a booking on an account that was frozen meanwhile is explained", async ({ page }) => {
      await open(page, "staff", "/members/20/transactions");
      await page.request.put(portal.at("/members/20/frozen"), { maxRedirects: 0 });
      await fill(page, { Amount: "5" });
      await press(page, "Book");
      await expect(heading(page)).toHaveText("Transactions not permitted");
      await expect(page.locator("header")).toHaveCount(1);
    });

    if (!javaScriptEnabled) return;

    test("a field is checked when it is left", async ({ page }) => {
      await open(page, "member", "/members/1/transactions");
      const [amount, start] = [field(page, "Amount"), await balance(page)];
      await amount.fill("12,5");
      await amount.blur();
      await expect(amount).toHaveAccessibleDescription(/The decimal mark is/);
      await expect(amount).toHaveAttribute("aria-invalid", "true");
      await amount.fill("12.5");
      await amount.blur();
      await expect(page.locator("#book-amount--errors")).toBeEmpty();
      await page.reload();
      expect(await balance(page)).toBe(start);
    });
  });
}
