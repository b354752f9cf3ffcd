import { readFileSync } from "node:fs";
import { crawl } from "koa-waymark/testing";
import pg from "pg";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openDatabase } from "../../portal/database/open.ts";
import { DEMO_PASSWORD } from "../../portal/demo/accounts.ts";
import { loadDemo } from "../../portal/demo/load.ts";
import { startNginx, withoutServices } from "../services.ts";
import { balanceOf, deposit, openAccount, sameUserAt, signIn } from "./member.ts";
import { PATIENTLY, removedLater, runPortal, runPostgres, runRedis } from "./stage.ts";

describe.skipIf(withoutServices)("two processes behind nginx", { timeout: 180_000 }, () => {
  test("serve one session in turn, and a deposit through either reaches a browser on one", async () => {
    const { url, portals } = await startSite();
    const agent = await signIn(url);
    const account = await openAccount(url, agent);
    await account.connected();
    let cents = await balanceOf(agent);

    for (const portal of portals) {
      expect(await deposit(sameUserAt(portal.url, agent), 5)).toBe(303);
      await account.shows((cents += 500));
    }
    for (const euros of [1, 2, 3, 4]) expect(await deposit(agent, euros)).toBe(303);
    await account.shows((cents += 1000));
    for (const portal of portals) await expect.poll(() => bookingsAt(portal), PATIENTLY).toBeGreaterThan(1);

    expect(account.streams.filter((status) => status === 200)).toHaveLength(1);

    // The browser's own form, whose origin the portal must recognise through the proxy.
    await account.page.goto(`${url}/members/1/transactions`);
    await account.page.locator("[name=amount]").fill("7");
    await account.page.locator("#book-button").click();
    await expect.poll(() => balanceOf(agent), PATIENTLY).toBe(cents + 700);
  });

  test("send the shell while the ledger is locked, and keep every link under the prefix", async () => {
    const { url, postgres } = await startSite();
    const { page } = await openAccount(url, await signIn(url));
    const holder = new pg.Client(postgres.url);
    await holder.connect();
    onTestFinished(() => holder.end());

    // The portal gives a query up after 4 s, which a busy machine may need for the shell. That attempt is void.
    await vi.waitFor(async () => {
      await holder.query("rollback; begin; lock table ledger in access exclusive mode");
      await page.goto(`${url}/members/1`, { waitUntil: "commit" });
      await page.locator("#balance .figure").waitFor({ state: "attached" });
      const seen = () => [document.readyState, document.querySelector("#activity table") !== null];
      expect(await page.evaluate(seen)).toEqual(["loading", false]);
      await holder.query("commit");
      await page.waitForLoadState();
      expect(await page.evaluate(seen)).toEqual(["complete", true]);
    }, PATIENTLY);

    const credentials = { email: "both@example.org", password: DEMO_PASSWORD };
    const users = { both: (agent) => agent.post("/sign-in", credentials) };
    const { requests } = await crawl(url, { users });
    expect(requests.length).toBeGreaterThan(10);
    expect(requests.filter((request) => !request.url.startsWith("/portal"))).toEqual([]);
  });

  test.each(["SIGKILL", "SIGTERM"])(
    "go on when each in turn gets %s, and the page follows",
    async (signal) => {
      const { url, portals, settings } = await startSite();
      const agent = await signIn(url);
      const account = await openAccount(url, agent);
      await account.connected();
      let cents = await balanceOf(agent);

      for (const portal of portals) {
        await portal.stop(signal);
        for (const euros of [1, 2]) expect(await deposit(agent, euros)).toBe(303);
        await account.shows((cents += 300));
        await runPortal({ ...settings, PORT: new URL(portal.url).port });
      }
      expect(account.streams.length).toBeGreaterThan(1);
    },
  );
});

/** The processes start together on a database without tables, so both want to migrate it. */
async function startSite() {
  const [postgres, redis] = await Promise.all([runPostgres(), runRedis()]);
  const settings = {
    DATABASE_URL: postgres.url,
    REDIS_URL: redis.url,
    SECRET: "the same in both processes",
    BASE_PATH: "/portal",
    TRUST_PROXY: "true",
  };
  const portals = await Promise.all([runPortal(settings), runPortal(settings)]);
  const db = await openDatabase({ databaseUrl: postgres.url });
  await loadDemo(db, { members: 3 }).finally(() => db.destroy());

  const [, shown] = /^```nginx\n(.*?)^```$/ms.exec(readFileSync("docs/deployment.md", "utf8"));
  const [one, two] = portals.map((portal) => new URL(portal.url).port);
  expect(shown.match(/\blisten .*/g)).toEqual(["listen 127.0.0.1:8080;"]);
  const nginx = await startNginx((port) =>
    shown.replace(/(?<=127\.0\.0\.1:)\d+/g, (given) => ({ 8080: port, 3001: one, 3002: two })[given]),
  );
  return { url: `${removedLater(nginx).url}/portal`, portals, postgres, settings };
}

const bookingsAt = (portal) => portal.output().match(/"POST","path":"\/portal\/members\/1\//g)?.length;
