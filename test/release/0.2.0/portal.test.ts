import { execFile } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { createAgent } from "koa-waymark/testing";
import { beforeAll, expect, test, vi } from "vitest";
import manifest from "../../../package.json" with { type: "json" };
import { startPortal } from "../../portal.ts";
import record from "./data/portal.json" with { type: "json" };

const SETTINGS = {
  SECRET: record.secret,
  ORIGIN: "https://fund.example",
  TRUSTED_ORIGINS: "https://a.example, https://*.b.example",
  LOG_SLOW_MS: "0",
};

let folder;
let portal;
const withCookie = (Cookie) => createAgent(portal.url, { headers: { Cookie } });

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "waymark-release-"));
  copyFileSync(join(import.meta.dirname, "data/backup.sqlite"), join(folder, "portal.sqlite"));
  portal = await startPortal({ ...SETTINGS, DATA_DIR: folder });
  return async () => {
    await portal.stop();
    rmSync(folder, { recursive: true });
  };
});

function run(...args) {
  return promisify(execFile)(process.execPath, args, { env: { ...SETTINGS, DATA_DIR: folder } });
}

test("the release's backup is restored, and its spreadsheet is the same", async () => {
  const staff = withCookie(record.cookies.throttled);
  const member = await staff.get("/members/1", { headers: { Accept: "application/json" } });
  expect(member.json()).toMatchObject(record.member);
  const { body } = await staff.get("/reports?type=balances&format=csv");
  for (const line of record.spreadsheet.trim().split("\r\n")) expect(body).toContain(line);
});

test("the session that a password change began goes on, and the one that it ended stays ended", async () => {
  expect((await withCookie(record.cookies.afterChange).get("/members/1")).url).toBe("/members/1");
  expect((await withCookie(record.cookies.beforeChange).get("/members/1")).url).toMatch(/^\/sign-in/);
  const signIn = { email: "member@example.org", password: record.password };
  expect((await createAgent(portal.url).post("/sign-in", signIn)).url).toBe("/");
});

test("an account whose password was guessed at is still throttled", async () => {
  const change = {
    currentPassword: "waymark-demo",
    newPassword: "a new password",
    repeatedPassword: "a new password",
  };
  expect((await withCookie(record.cookies.throttled).post("/password", change)).status).toBe(429);
});

test("TRUSTED_ORIGINS and LOG_SLOW_MS count", async () => {
  const status = async (Origin) => {
    const options = { follow: false, headers: { Origin, "Sec-Fetch-Site": "cross-site" } };
    return (await createAgent(portal.url).post("/language", { language: "de" }, options)).status;
  };
  expect([await status("https://www.b.example"), await status("https://c.example")]).toEqual([303, 403]);
  await withCookie(record.cookies.afterChange).get("/members/1");
  await vi.waitFor(() => expect(portal.output()).toContain("slow guard"), { timeout: 10_000 });
});

// The scripts' programs are run directly, since `portal:statement` may first build the portal under the other tests.
test("the commands write a backup, and a statement whose links start with ORIGIN", async () => {
  expect(Object.keys(manifest.scripts)).toEqual(
    expect.arrayContaining(["portal:backup", "portal:statement"]),
  );
  const [backup, statement] = [join(folder, "copy.sqlite"), join(folder, "statement.html")];
  await run("portal/commands.ts", "backup", "--out", backup);
  expect(readFileSync(backup, "utf8")).toContain(record.member.name);
  await run("portal/build/index.mjs", "statement", "--member", "1", "--locale", "de", "--out", statement);
  for (const text of [record.member.name, "6.824,00", "https://fund.example/members/1"])
    expect(readFileSync(statement, "utf8")).toContain(text);
});
