import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "node-html-parser";
import { expect, test } from "vitest";
import { describeDatabases, temporaryFolder } from "../../../test/databases.ts";
import { loadDemo } from "../../demo/load.ts";
import { findMember } from "../find.ts";

/** Runs the built portal's command, since only a build adds scripts and stylesheets to templates. */
function run({ dataDir, databaseUrl }, args, settings = {}) {
  const out = join(temporaryFolder(), "statement.html");
  const command = [join(import.meta.dirname, "../../build/index.mjs"), "statement", "--out", out, ...args];
  const env = { DATA_DIR: dataDir, DATABASE_URL: databaseUrl, ...settings };
  const { status, stderr } = spawnSync(process.execPath, command, { env, encoding: "utf8", timeout: 25_000 });
  return { status, stderr, html: existsSync(out) ? readFileSync(out, "utf8") : undefined };
}

const linksIn = (html) =>
  parse(html)
    .querySelectorAll("a")
    .map((link) => link.getAttribute("href"));

describeDatabases(({ place, open }) => {
  test("a statement is one styled file in the chosen language, with absolute links", async () => {
    const location = await place();
    const db = await open(location);
    await loadDemo(db, { members: 3 });
    const settings = { ORIGIN: "https://fund.example", BASE_PATH: "/portal" };
    const { status, stderr, html } = run(location, ["--member", "2", "--locale", "de"], settings);
    expect([status, stderr]).toEqual([0, ""]);

    const page = parse(html);
    const { balanceCents } = await findMember(db, 2);
    expect(page.querySelector("h1").text).toBe("Kontoauszug für Siobhán O’Rourke");
    expect(page.querySelector(".figure").text).toBe(
      (balanceCents / 100).toLocaleString("de", { style: "currency", currency: "EUR" }),
    );
    expect(page.querySelectorAll("tbody tr")).toHaveLength(10);
    expect(page.querySelector("style").text).toContain("font");
    expect(linksIn(html)).toEqual([
      "https://fund.example/portal/help#frozen",
      "https://fund.example/portal/members/2",
    ]);
    expect(html).not.toMatch(/<script|<link|vite|\/assets\//i);

    const local = run(location, ["--member", "1"], { PORT: "8080" });
    expect(linksIn(local.html)).toEqual(["http://127.0.0.1:8080/members/1"]);
  });
});

test.each([
  [[], "--member is missing"],
  [["--member", "7"], 'No member has the number "7"'],
  [["--member", "1", "--locale", "fr"], "--locale must be en or de"],
  [["--membr", "1"], "Unknown option '--membr'"],
])("%j is refused with %j, and no file is written", (args, message) => {
  const result = run({ dataDir: temporaryFolder() }, args);
  expect(result).toEqual({ status: 1, stderr: expect.stringContaining(message), html: undefined });
  expect(result.stderr).not.toMatch(/\n +at /);
});
