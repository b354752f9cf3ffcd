import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFailed, onTestFinished, test } from "vitest";
import { startServer } from "../processes.ts";
import { scratchApp } from "../scratch-app.ts";
import { freePort } from "../services.ts";
import { openAccount, signIn } from "./member.ts";
import { demoSettings, PATIENTLY, UNSET } from "./stage.ts";

const SOURCES = [
  "portal",
  "src",
  "components",
  "package.json",
  "tsconfig.json",
  "marko.json",
  "source-aliases.ts",
];
const SCROLLED = 120;

async function scrollDown(page) {
  const scroll = () => page.evaluate((top) => (scrollTo({ top, behavior: "instant" }), scrollY), SCROLLED);
  await expect.poll(scroll, PATIENTLY).toBe(SCROLLED);
}

test(
  "npm run dev serves file routes and interactive tags, and shows an edit where the page was scrolled to",
  { timeout: 300_000 },
  async () => {
    // A copy, so that the edit and Vite's own files stay away from other tests.
    const cwd = scratchApp({});
    const filter = (path) => !["build", ".marko-run", "node_modules"].includes(basename(path));
    for (const name of SOURCES) cpSync(name, join(cwd, name), { recursive: true, filter });
    const PORT = `${await freePort()}`;
    const tools = { NODE_ENV: undefined, VITEST: undefined, npm_config_update_notifier: "false" };
    const env = { ...UNSET, ...(await demoSettings()), ...tools, PORT };
    const server = await startServer("npm", ["run", "dev"], { cwd, env, failsOn: /app is not running/ });
    onTestFinished(() => server.stop());
    onTestFailed(() => console.error(server.output()));

    const url = `http://localhost:${PORT}`;
    expect((await fetch(`${url}/about`)).status).toBe(200);
    const agent = await signIn(url);
    expect((await agent.get("/about")).find("h1").text).toContain("About");

    // The server renders this button hidden. Only the tag's script shows it.
    const { page, connected } = await openAccount(url, agent);
    await page.context().grantPermissions(["clipboard-write"]);
    await page.getByRole("button", { name: "Copy" }).click();
    await page
      .getByRole("status")
      .filter({ hasText: /copied/i })
      .waitFor();
    await connected();
    await page.setViewportSize({ width: 1000, height: 200 });

    for (const [path, file] of [
      ["/members/1", "members/summary/balance.marko"],
      ["/about", "pages/about/+page.marko"],
    ]) {
      // The open page reloads by itself, once Vite's client has connected.
      const listening = page.waitForEvent("console", (message) => message.text().includes("connected"));
      await Promise.all([listening, page.goto(url + path)]);
      await scrollDown(page);
      appendFileSync(join(cwd, "portal", file), "<p>Edited just now</p>\n");
      await page.getByText("Edited just now").waitFor({ timeout: 60_000 });
      await expect.poll(() => page.evaluate(() => scrollY).catch(String), PATIENTLY).toBe(SCROLLED);
    }
    expect(server.output()).not.toContain("restarted");

    // A message is code, so the app restarts. The sign-in and the place on the page stay all the same.
    const english = join(cwd, "portal/language/en.ts");
    writeFileSync(
      english,
      readFileSync(english, "utf8").replace(/"about.title": ".*"/, '"about.title": "Reworded"'),
    );
    await page.getByRole("heading", { name: "Reworded" }).waitFor({ timeout: 60_000 });
    await expect.poll(() => page.evaluate(() => scrollY).catch(String), PATIENTLY).toBe(SCROLLED);
  },
);
