import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { test as base, expect } from "@playwright/test";
import { startServer } from "../../test/processes.ts";
import { openSite } from "./site.ts";

const APP = join(import.meta.dirname, "app");
const MARKO_RUN = join(import.meta.dirname, "../../node_modules/.bin/marko-run");

/** Gives each test a `tab`, which acts only as a user can: by the texts and labels on the page. */
export const test = base.extend({
  library: ["htmx4", { option: true }],

  newServer: [
    // oxlint-disable-next-line no-empty-pattern
    async ({}, use, { project }) => {
      // Playwright empties this folder before a run, so the app is built once for each.
      const folder = join(project.outputDir, "release-app");
      const entry = join(folder, "index.mjs");
      if (!existsSync(entry))
        await promisify(execFile)(process.execPath, [MARKO_RUN, "build", "server.ts", "--output", folder], {
          cwd: APP,
        });
      const server = await startServer(process.execPath, [entry]);
      await use(server.url);
      await server.stop();
    },
    { scope: "worker", timeout: 240_000 },
  ],

  // Starting a browser tab costs more than a test does, so they share one.
  sharedPage: [
    async ({ browser }, use) => {
      const page = await browser.newPage({ locale: "en-GB" });
      page.setDefaultTimeout(20_000);
      await use(page);
      await page.close();
    },
    { scope: "worker" },
  ],

  async page({ sharedPage }, use) {
    await use(sharedPage);
    await sharedPage.context().clearCookies();
  },

  async tab({ page, library, newServer }, use) {
    const control = (path, method = "POST") => fetch(`${newServer}/test/${path}`, { method });
    await control("reset");
    const site = await openSite(library, newServer);

    /** The step before may have ended in a full load, whose scripts are still on their way. */
    async function click(role, name) {
      const control = page.getByRole(role, { name, exact: true });
      await control.waitFor();
      await page.waitForLoadState();
      await control.click();
    }

    const tab = {
      field: (label) => page.getByLabel(label, { exact: true }),
      press: (name) => click("button", name),
      follow: (name) => click("link", name),
      async go(direction) {
        await page.waitForLoadState();
        await page.evaluate((name) => history[name](), direction);
      },
      sees: (text) => expect(page.getByText(text).filter({ visible: true }).first()).toBeVisible(),
      isOn: (title) => expect(page.getByRole("heading", { level: 1 })).toHaveText(title),

      /** Loads a page from the release. */
      async open(path) {
        await page.goto(site.url + path);
        await tab.sees("The old edition");
        if (path === "/notes") await expect.poll(site.hasOldStream).toBe(true);
      },
      deploy: site.deploy,
      /** Another user adds a note, on the new server. */
      someoneAdds: (text) => control(`notes/${text}`),

      /** The user can go on to a page whose script works, and by then the handlers have had exactly these requests. */
      async endsWith(...handled) {
        if (!page.url().endsWith("/help")) await tab.follow("Help");
        await tab.isOn("Help");
        await expect(async () => {
          await page.getByRole("main").getByRole("button").click();
          await expect(page.getByText("The new script runs")).toBeVisible({ timeout: 250 });
        }).toPass({ timeout: 10_000 });
        expect(await (await control("handled", "GET")).json()).toEqual(handled);
      },
    };
    await use(tab);
    await page.goto("about:blank");
    site.close();
    expect(site.faults).toEqual([]);
  },
});
