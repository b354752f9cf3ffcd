import { once } from "node:events";
import { createServer } from "node:http";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, test } from "@playwright/test";
import { HtmlValidate } from "html-validate";
import { startServer } from "../test/processes.ts";
import { markDocument, watchErrors } from "./console.ts";

let server;
test.beforeAll(async () => (server = await startServer("node", ["e2e/forms-fixture/build/index.mjs"])));
test.afterAll(() => server.stop());

const press = (page, name) => page.getByRole("button", { name }).click();
const field = (page, label) => page.getByLabel(label, { exact: true });
const summary = (page) => page.locator(".way-summary");
const isCheck = (request) => request.url().includes("waymark-check");

for (const client of ["htmx4", "htmx2", "turbo", "plain"]) {
  const hasScripts = client !== "plain";
  const at = (path) => `${server.url}/${client}${path}`;
  const stored = async (page) => (await page.request.get(at("/stored"))).json();

  test.describe(client, () => {
    test.use({ javaScriptEnabled: hasScripts, locale: "de-DE" });

    let errors;
    test.beforeEach(({ page }) => void (errors = watchErrors(page)));
    test.afterEach(() =>
      expect(errors.filter((text) => !/status (of|error code) 422/i.test(text))).toEqual([]),
    );

    test("a form that is sent unchanged keeps its values, and the flash shows once", async ({ page }) => {
      await page.goto(at("/profile"));
      const isSameDocument = await markDocument(page);
      const before = await stored(page);
      await expect(field(page, "Height")).toHaveValue("1,725");
      await press(page, "Save");
      await expect(page.getByRole("status")).toHaveText("Saved <now>.");
      expect(await stored(page)).toEqual({ ...before, saves: 1 });
      await expect(page).toHaveURL(at("/profile"));
      expect(await isSameDocument()).toBe(hasScripts);
      await page.reload();
      await expect(page.getByRole("status")).toHaveText("");
    });

    test("emptied fields, a new row and a file arrive", async ({ page }) => {
      await page.goto(at("/profile"));
      await field(page, "Newsletter").uncheck();
      await field(page, "Rates").uncheck();
      await field(page, "Languages").selectOption([]);
      await field(page, "Height").fill("1.234");
      await field(page, "Phone 1").fill("");
      await field(page, "Phone 2").fill("030 2");
      await field(page, "Photo").setInputFiles({
        name: "é 猫.txt",
        mimeType: "text/plain",
        buffer: Buffer.from("cat"),
      });
      await press(page, "Save");
      await expect(page.getByRole("status")).toHaveText("Saved <now>.");
      expect((await stored(page)).profile).toMatchObject({
        newsletter: false,
        topics: [],
        languages: [],
        height: 1234,
        phones: [{ number: "030 2" }],
        photo: "é 猫.txt: cat",
      });
    });

    test("errors come back beside what was typed, with the focus on their summary", async ({ page }) => {
      await page.goto(at("/profile"));
      await field(page, "Height").fill(" tall ");
      await field(page, "Password").fill("secret");
      await field(page, "Country").selectOption("AT");
      await field(page, "Phone 1").fill("");
      await field(page, "Phone 2").fill("x");
      await field(page, "Events").check();
      await field(page, "Name").fill("");
      await field(page, "Name").press("Enter");

      await expect(summary(page).getByRole("link")).toHaveText([
        "Name: Fill in this field.",
        "Password: Use at least 8 characters.",
        "Height: Enter a number, like 1234,5.",
        "Phone 2: Use digits.",
        "Topics: Give at most 1.",
      ]);
      await expect(summary(page)).toBeFocused();
      await expect(field(page, "Height")).toHaveValue(" tall ");
      await expect(field(page, "Password")).toHaveValue("");
      await expect(field(page, "Country")).toHaveValue("AT");
      await expect(field(page, "Name")).toHaveAccessibleDescription(
        "As on your passport Fill in this field.",
      );
      // axe needs scripts of its own.
      if (hasScripts) expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

      await summary(page).getByRole("link", { name: "Phone 2" }).click();
      await expect(field(page, "Phone 2")).toBeFocused();
      await expect(field(page, "Phone 2")).toHaveValue("x");
      expect((await stored(page)).saves).toBe(0);
    });

    test("rows come and go, a choice redraws the form, and only Enter saves it", async ({ page }) => {
      await page.setViewportSize({ width: 400, height: 160 });
      await page.goto(at("/profile"));
      await field(page, "Email").fill("no address");
      await press(page, "Add");
      await expect(field(page, "Phone 3")).toBeFocused();
      await page.evaluate(() => window.htmx && new Promise((resolve) => setTimeout(resolve, 100)));
      await expect(field(page, "Phone 3")).toBeInViewport();
      await page.keyboard.type("030 3");
      await press(page, "Remove 1");
      await expect(field(page, "Phone 2")).toHaveValue("030 3");
      await expect(field(page, "Phone 1")).toBeFocused();

      await field(page, "Password").fill("long secret");
      const held = Promise.withResolvers();
      await page.route(/_method=PUT$/, (route) => held.promise.then(() => route.continue()));
      const asked = hasScripts && page.waitForRequest(/_method=PUT$/);
      await field(page, "By mail").check();
      if (await asked) await field(page, "Notes").fill("Typed meanwhile");
      held.resolve();
      if (!hasScripts) await page.locator("fieldset noscript button").click();
      await expect(page.getByText("We write once a month.")).toBeVisible();
      await expect(field(page, hasScripts ? "Notes" : "By mail")).toBeFocused();
      await expect(field(page, "Notes")).toHaveValue(hasScripts ? "Typed meanwhile" : /First/);
      await expect(field(page, "Password")).toHaveValue(hasScripts ? "long secret" : "");
      await expect(field(page, "Email")).toHaveValue("no address");
      await expect(summary(page)).toHaveCount(0);
      expect((await stored(page)).saves).toBe(0);

      await field(page, "Email").fill("zoe@example.com");
      await field(page, "Weight").fill("62");
      await field(page, "Weight").press("Enter");
      await expect(page.getByRole("status")).toHaveText("Saved <now>.");
      expect((await stored(page)).profile).toMatchObject({ channel: "email", phones: [{ number: "030 3" }] });
    });

    test("a handler's own error shows, and the form can then be sent again", async ({ page }) => {
      await page.goto(at("/profile"));
      await field(page, "Email").fill("taken@example.org");
      await press(page, "Save");
      await expect(summary(page)).toBeFocused();
      await expect(field(page, "Email")).toHaveAccessibleDescription("This address is in use.");
      await field(page, "Email").fill("free@example.org");
      await press(page, "Save");
      await expect(page.getByRole("status")).toHaveText("Saved <now>.");
    });

    test("a fragment's form fails in place, and its success updates three parts", async ({ page }) => {
      await page.goto(at("/account"));
      await expect(page.locator("#balance")).toHaveText("Balance 0");
      const isSameDocument = await markDocument(page);
      for (const [typed, message] of [
        ["-1", "Enter more than 0."],
        ["1,234.5", "Write decimals with “,”, like 1234,5."],
      ]) {
        await field(page, "Amount").fill(typed);
        await press(page, "Book");
        await expect(field(page, "Amount")).toHaveAccessibleDescription(message);
        await expect(summary(page)).toBeFocused();
        await expect(page.locator("h1")).toHaveCount(1);
      }
      await field(page, "Amount").fill("1.234,5");
      await press(page, "Book");
      await expect(page.locator("#balance")).toHaveText("Balance 1234.5");
      await expect(page.getByRole("status")).toHaveText("Booked.");
      await expect(field(page, "Amount")).toHaveValue("");
      await expect(summary(page)).toHaveCount(0);
      await expect(page).toHaveURL(at("/account"));
      expect(await isSameDocument()).toBe(hasScripts);
      await page.reload();
      await expect(page.getByRole("status")).toHaveText("");
    });

    test("a button alone sends a DELETE, and its flash survives a page with a slow part", async ({
      page,
    }) => {
      await page.goto(at("/account"));
      await expect(page.locator("#balance")).toHaveText("Balance 0");
      await page.context().clearCookies({ name: "waymark-in-order" });
      await press(page, "Empty");
      await expect(page.locator(".way-flash-warning")).toHaveText("Emptied.");
      await expect(page.locator("#balance")).toHaveText("Balance 0");
      await expect(page.getByRole("status")).toHaveText("Emptied.");
      await expect(page).toHaveURL(at("/account"));
    });

    test("a GET form keeps its action's query, and shows its errors", async ({ page }) => {
      await page.goto(at("/account"));
      await expect(page.locator("#balance")).toHaveText("Balance 0");
      await field(page, "From").fill("7");
      await press(page, "Filter");
      await expect(page).toHaveURL(/\?tab=all&from=7/);
      await field(page, "From").fill("x");
      await press(page, "Filter");
      await expect(summary(page)).toBeFocused();
      await expect(field(page, "From")).toHaveValue("x");
    });

    if (!hasScripts) return;

    test("a field is checked as it is left, and nothing else changes", async ({ page }) => {
      await page.goto(at("/profile"));
      await field(page, "Photo").setInputFiles({
        name: "a.txt",
        mimeType: "text/plain",
        buffer: Buffer.from("cat"),
      });
      const held = Promise.withResolvers();
      await page.route(/waymark-check=email/, (route) => held.promise.then(() => route.continue()));
      const asked = page.waitForRequest(isCheck);
      await field(page, "Email").fill("zoe");
      await field(page, "Height").fill("1,");
      expect((await asked).postData()).not.toContain("photo");
      held.resolve();
      await expect(field(page, "Email")).toHaveAccessibleDescription(/^Enter an email address/);
      await expect(field(page, "Email")).toHaveAttribute("aria-invalid", "true");
      await page.keyboard.type("8");
      await expect(field(page, "Height")).toHaveValue("1,8");

      await field(page, "Email").fill("zoe@example.com");
      await page.keyboard.press("Tab");
      await expect(field(page, "Email")).toHaveAccessibleDescription("");
      await expect(field(page, "Email")).not.toHaveAttribute("aria-invalid");
      await field(page, "Events").check();
      await field(page, "Notes").focus();
      await expect(page.getByRole("group", { name: "Topics" })).toHaveAccessibleDescription(
        "Give at most 1.",
      );
      expect((await stored(page)).saves).toBe(0);
    });

    test("the app's own interactive markup works inside a form", async ({ page }) => {
      await page.goto(at("/profile"));
      await press(page, "Click");
      await expect(page.getByRole("button", { name: "Clicked" })).toBeVisible();
    });
  });
}

test("the markup is valid, with and without errors", async ({ request }) => {
  const validator = new HtmlValidate({
    extends: ["html-validate:standard", "html-validate:a11y", "html-validate:document"],
    rules: { "require-sri": "off" },
  });
  const at = (path) => `${server.url}/plain${path}`;
  const answers = [
    await request.get(at("/profile")),
    await request.put(at("/profile"), { form: { "phones[3].number": "x", version: "x" } }),
    await request.post(at("/deposits"), { form: { amount: "" } }),
  ];
  expect(answers.map((answer) => answer.status())).toEqual([200, 422, 422]);
  for (const answer of answers) {
    const { results } = await validator.validateString(await answer.text());
    expect(results.flatMap(({ messages }) => messages.map(({ message }) => message))).toEqual([]);
  }
});

test("a form on a page of another origin is refused", async ({ page }) => {
  const html = `<form method="post" action="${server.url}/plain/deposits"><button name="amount" value="5">Send</button></form>`;
  const other = createServer((_, res) => res.setHeader("Content-Type", "text/html").end(html)).listen(
    0,
    "127.0.0.1",
  );
  await once(other, "listening");
  try {
    await page.goto(`http://127.0.0.1:${other.address().port}`);
    await press(page, "Send");
    await expect(page.locator("body")).toContainText("This request came from another site");
  } finally {
    other.close().closeAllConnections();
  }
});
