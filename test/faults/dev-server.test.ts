import { appendFileSync, cpSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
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

test(
  "npm run dev serves file routes and interactive tags, and follows an edit",
  { timeout: 300_000 },
  async () => {
    // A copy, so that the edit and Vite's own files stay away from other tests.
    const cwd = scratchApp({});
    const filter = (path) => !["build", ".marko-run", "node_modules"].includes(basename(path));
    for (const name of SOURCES) cpSync(name, join(cwd, name), { recursive: true, filter });
    const PORT = `${await freePort()}`;
    const tools = { NODE_ENV: undefined, VITEST: undefined, npm_config_update_notifier: "false" };
    const env = { ...UNSET, ...(await demoSettings()), ...tools, PORT };
    const server = await startServer("npm", ["run", "dev"], { cwd, env });
    onTestFinished(() => server.stop());

    const url = `http://localhost:${PORT}`;
    await expect.poll(async () => (await fetch(`${url}/about`)).status, { timeout: 120_000 }).toBe(200);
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

    for (const [path, file] of [
      ["/about", "pages/about/+page.marko"],
      ["/members/1", "members/balance.marko"],
    ]) {
      appendFileSync(join(cwd, "portal", file), "<p>Edited just now</p>\n");
      await expect.poll(async () => (await agent.get(path)).text, PATIENTLY).toContain("Edited just now");
    }
  },
);
