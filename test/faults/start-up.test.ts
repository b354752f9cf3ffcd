import { spawnSync } from "node:child_process";
import { createAgent } from "koa-waymark/testing";
import { describe, expect, test } from "vitest";
import { DEMO_PASSWORD } from "../../portal/demo/accounts.ts";
import { temporaryFolder } from "../databases.ts";
import { withoutServices } from "../services.ts";
import { signIn } from "./member.ts";
import { demoSettings, runPortal, runPostgres } from "./stage.ts";

/** Gives the message of a start-up that must fail. */
function refusalOf(settings) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["portal/build/index.mjs"], {
    env: { PORT: "0", DATA_DIR: temporaryFolder(), ...settings },
    encoding: "utf8",
    timeout: 25_000,
  });
  expect([status, stdout], stderr).toEqual([1, ""]);
  expect(stderr).not.toMatch(/hunter2|\n +at /);
  return stderr;
}

test.each([
  ["PORT", "eighty"],
  ["HOST", "no such host"],
  ["BASE_PATH", "/a/../b"],
  ["DATA_DIR", "package.json/data"],
  ["DATABASE_URL", "mysql://me:hunter2@127.0.0.1/portal"],
  ["REDIS_URL", "http://me:hunter2@127.0.0.1"],
  ["REDIS_URL", "redis://me:hunter2@127.0.0.1:1/first"],
  ["REDIS_URL", "redis://me:hunter2%@127.0.0.1:1"],
  ["SECRET", "hunter2"],
  ["TRUST_PROXY", "perhaps"],
  ["LOG_LEVEL", "loud"],
])("%s=%s stops the start-up, and is named", (name, value) => {
  expect(refusalOf({ [name]: value })).toContain(name);
});

test("a first start on loopback serves the demo accounts, and a second on its port names PORT", async () => {
  const settings = { DATA_DIR: temporaryFolder() };
  const portal = await runPortal(settings);
  await signIn(portal.url);
  await expect.poll(portal.output).toContain("member@example.org");
  expect(refusalOf({ ...settings, PORT: new URL(portal.url).port })).toMatch(/PORT \d+: .*EADDRINUSE/);
});

test("the demo accounts are refused on another address", async () => {
  // Set aside for documentation, so no machine has it: even without the refusal, nothing would listen.
  const HOST = "192.0.2.1";
  expect(refusalOf({ ...(await demoSettings()), HOST })).toMatch(/^HOST .* demo accounts/);
});

describe.skipIf(withoutServices)("on PostgreSQL", { timeout: 120_000 }, () => {
  test("a database that does not exist is named, and an empty one gets no demo accounts", async () => {
    const { url } = await runPostgres();
    expect(refusalOf({ DATABASE_URL: `${url.replace("@", ":hunter2@")}_not` })).toContain("DATABASE_URL");

    const portal = await runPortal({ DATABASE_URL: url });
    const credentials = { email: "member@example.org", password: DEMO_PASSWORD };
    expect((await createAgent(portal.url).post("/sign-in", credentials)).status).toBe(422);
    expect(portal.output()).toContain("npm run portal:init");
  });
});
