import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createAgent } from "koa-waymark/testing";
import pg from "pg";
import { beforeAll, describe, expect, test } from "vitest";
import { startPortal } from "../portal.ts";
import { startPostgres, withoutServices } from "../services.ts";

const dataFile = (name) => join(import.meta.dirname, "data", name);
const AS_JSON = { headers: { Accept: "application/json" } };

describe("the release's SQLite file", () => {
  declareTests("sqlite.json", async () => {
    const folder = mkdtempSync(join(tmpdir(), "waymark-release-"));
    copyFileSync(dataFile("portal.sqlite"), join(folder, "portal.sqlite"));
    return { settings: { DATA_DIR: folder }, remove: () => rmSync(folder, { recursive: true }) };
  });
});

describe.skipIf(withoutServices)("the release's PostgreSQL dump", () => {
  declareTests("postgres.json", async () => {
    const { url, remove } = await startPostgres();
    const client = new pg.Client(url);
    await client.connect();
    // Lines that start with a backslash are for psql.
    await client.query(readFileSync(dataFile("portal.sql"), "utf8").replace(/^\\.*$/gm, ""));
    await client.end();
    return { settings: { DATABASE_URL: url }, remove };
  });
});

/** The tests share one portal, and those that write come last. */
function declareTests(recordName, restore) {
  const record = JSON.parse(readFileSync(dataFile(recordName), "utf8"));
  let portal;
  const withCookies = (...cookies) => createAgent(portal.url, { headers: { Cookie: cookies.join("; ") } });
  const signIn = (email, password) => createAgent(portal.url).post("/sign-in", { email, password });

  beforeAll(async () => {
    const { settings, remove } = await restore();
    portal = await startPortal({ ...settings, SECRET: record.secret });
    return async () => {
      await portal.stop();
      await remove();
    };
  });

  test("members, balances, searches and the ledger are as the release gave them", async () => {
    const staff = withCookies(record.cookies.staff);
    expect(Object.keys(record.answers).length).toBeGreaterThan(10);
    for (const [url, answer] of Object.entries(record.answers))
      expect((await staff.get(url, AS_JSON)).json(), url).toMatchObject(answer);
  });

  test("contact details are whole", async () => {
    const page = await withCookies(record.cookies.member).get("/members/1/contact");
    const values = [
      ...page
        .findAll("input:not([type=checkbox]):not([type=radio]), [checked], [selected]")
        .map((each) => each.attributes.value),
      page.find("textarea").text,
    ];
    expect(values).toEqual(expect.arrayContaining(record.contact));
  });

  test("a session keeps its user and their rights", async () => {
    const member = withCookies(record.cookies.member);
    expect((await member.get("/members/1")).url).toBe("/members/1");
    expect((await member.get("/members/3")).status).toBe(403);
    expect((await withCookies(record.cookies.signedOut).get("/members/1")).url).toMatch(/^\/sign-in/);
  });

  test("the language and flash cookies are read", async () => {
    const page = await withCookies(record.cookies.language, record.cookies.flash).get("/help");
    expect(page.find("html").attributes.lang).toBe("de");
    expect(page.text).toContain(record.flash);
  });

  test("a signed link opens its statement, and no other", async () => {
    const visitor = createAgent(portal.url);
    expect((await visitor.get(record.signedLink)).text).toContain(record.answers["/members/1"].name);
    expect((await visitor.get(record.signedLink.replace("/1?", "/3?"))).status).toBe(403);
  });

  test("passwords work, and an address that was throttled still is", async () => {
    for (const [email, password] of Object.entries(record.passwords))
      expect((await signIn(email, password)).url, email).toBe("/");
    expect((await signIn("member@example.org", "waymark-demo")).status).toBe(422);
    expect((await signIn("both@example.org", "waymark-demo")).status).toBe(429);
  });

  test("a booking that is sent again counts once, and a new one is added", async () => {
    const member = withCookies(record.cookies.member);
    const balance = async () => (await member.get("/members/1", AS_JSON)).json().balanceCents;
    const before = await balance();
    await member.post("/members/1/transactions", record.booking);
    expect(await balance()).toBe(before);
    await member.post("/members/1/transactions", { kind: "deposit", amount: "1", key: "a new key" });
    expect(await balance()).toBe(before + 100);
  });

  test("a new member gets the next number", async () => {
    const member = { name: "Ines Novak", email: "ines@example.org", password: "a long password" };
    expect((await withCookies(record.cookies.staff).post("/members/new", member)).url).toBe("/members/7");
  });
}
