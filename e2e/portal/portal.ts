import { test as base, expect } from "@playwright/test";
import { DEMO_PASSWORD } from "../../portal/demo/accounts.ts";
import { startPortal } from "../../test/portal.ts";
import { watchErrors } from "../console.ts";

export { expect };

/** Any console error fails a test, except the browser's own note about a status that the test asks for. */
export const test = base.extend({
  page: async ({ page }, use) => {
    const errors = watchErrors(page);
    await use(page);
    expect(errors.filter((text) => !/status of (401|403|404|422|500)/.test(text))).toEqual([]);
  },
});

/** Gives the tests of a file or a group a portal of their own, with fresh demo data. */
export function usePortal(settings) {
  const portal = { at: (path) => portal.url + path };
  test.beforeAll(async () => Object.assign(portal, await startPortal(settings)));
  test.afterAll(() => portal.stop?.());

  const sessions = new Map();
  /** Opens a page as a demo account. Each signs in once, since checking a password is slow on purpose. */
  portal.open = async (page, account, path) => {
    if (!sessions.has(account)) {
      const form = { email: `${account}@example.org`, password: DEMO_PASSWORD };
      await page.request.post(portal.at("/sign-in"), { form, maxRedirects: 0 });
      const cookies = await page.context().cookies();
      sessions.set(
        account,
        cookies.filter(({ name }) => name.startsWith("session")),
      );
    }
    await page.context().addCookies(sessions.get(account));
    await page.goto(portal.at(path));
  };
  return portal;
}

export async function signIn(page, email, password = DEMO_PASSWORD) {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await press(page, "Sign in");
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const follow = (page, name) => page.locator("#menu").getByRole("link", { name }).first().click();
export const heading = (page) => page.locator("main h1");

/** The page's script loads late, and a click before that is a plain one. */
export const htmxReady = (page) =>
  page.waitForFunction(() => window.htmx && document.readyState === "complete");

export const streamOpen = (page) =>
  expect(page.locator("way-live").first()).toHaveAttribute("data-state", "open");

export const balance = async (page) =>
  Number((await page.locator("#balance .figure").innerText()).replace(/\D/g, ""));
