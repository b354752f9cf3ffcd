import { createAgent } from "koa-waymark/testing";
import { describe, expect, test } from "vitest";
import { withoutServices } from "../services.ts";
import { balanceOf, deposit, openAccount, sameUserAt, signIn } from "./member.ts";
import { demoSettings, PATIENTLY, runPortal, runPostgres, runRedis } from "./stage.ts";

const FAULTS = [
  { fault: "goes away", begin: "stop", end: "start" },
  { fault: "stops answering", begin: "pause", end: "resume" },
];
const STREAM = { headers: { Accept: "text/event-stream" } };

const health = async (agent) => (await agent.get("/healthz")).status;

describe.skipIf(withoutServices)("when Redis", { timeout: 180_000 }, () => {
  test.each(FAULTS)(
    "$fault, bookings go on, and another process's page catches up",
    async ({ begin, end }) => {
      const redis = await runRedis();
      const settings = { ...(await demoSettings()), REDIS_URL: redis.url };
      const [one, two] = await Promise.all([runPortal(settings), runPortal(settings)]);
      const agent = await signIn(one.url);
      const account = await openAccount(two.url, agent);
      await account.connected();
      const cents = await balanceOf(agent);

      await redis[begin]();
      expect(await deposit(agent, 5)).toBe(303);
      expect(await balanceOf(agent)).toBe(cents + 500);
      expect((await agent.get("/members/1/events", STREAM)).status).toBe(503);
      // By now the process has given Redis up, so this change is never written.
      expect(await deposit(agent, 6)).toBe(303);
      expect(await health(agent)).toBe(200);

      await redis[end]();
      await account.shows(cents + 1100);
      expect(await deposit(agent, 7)).toBe(303);
      await account.shows(cents + 1800);
      expect(one.output()).toContain("Redis is unavailable");
    },
  );

  test.each(FAULTS)(
    "$fault before the start, the portal serves, and connects later",
    async ({ begin, end }) => {
      const redis = await runRedis();
      await redis[begin]();
      const portal = await runPortal({ ...(await demoSettings()), REDIS_URL: redis.url });
      const agent = await signIn(portal.url);
      const account = await openAccount(portal.url, agent);
      const cents = await balanceOf(agent);
      await expect.poll(() => account.streams, PATIENTLY).toContain(503);
      expect(await deposit(agent, 5)).toBe(303);

      await redis[end]();
      await account.shows(cents + 500);
    },
  );
});

describe.skipIf(withoutServices)("when PostgreSQL", { timeout: 180_000 }, () => {
  test.each(FAULTS)(
    "$fault, requests get 503, and an open page goes on afterwards",
    async ({ begin, end }) => {
      const postgres = await runPostgres();
      const portal = await runPortal(await demoSettings(postgres.url));
      const agent = await signIn(portal.url);
      const account = await openAccount(portal.url, agent);
      await account.connected();
      const cents = await balanceOf(agent);
      const visitor = createAgent(portal.url);

      await postgres[begin]();
      // More than the pool has connections, so that some wait for one.
      const pages = Array.from({ length: 25 }, () => agent.get("/members/1"));
      const others = [
        deposit(agent, 5, { key: "resent" }),
        health(visitor),
        visitor.post("/sign-in", { email: "a@example.org", password: "any" }).then(({ status }) => status),
        agent.get("/members/1/events", STREAM).then(({ status }) => status),
      ];
      expect(await Promise.all(others)).toEqual([503, 503, 503, 503]);
      for (const { status, headers } of await Promise.all(pages))
        expect([status, headers.get("Retry-After")]).toEqual([503, "5"]);
      expect((await visitor.get("/help")).status).toBe(200);
      // The stream finds out at its next heartbeat, and must not take that for a sign-out.
      await expect.poll(() => account.streams, PATIENTLY).toContain(503);

      await postgres[end]();
      await expect.poll(() => health(visitor), PATIENTLY).toBe(200);
      expect(await deposit(agent, 5, { key: "resent" })).toBe(303);
      await account.shows(cents + 500);
    },
  );

  test.each(FAULTS)(
    "$fault before the start, the portal answers 503 until it is back",
    async ({ begin, end }) => {
      const postgres = await runPostgres();
      const settings = await demoSettings(postgres.url.replace("@", ":hunter2@"));
      const earlier = await runPortal(settings);
      const agent = await signIn(earlier.url);
      await earlier.stop();

      await postgres[begin]();
      const [portal, stopped] = await Promise.all([runPortal(settings), runPortal(settings)]);
      const member = sameUserAt(portal.url, agent);
      expect([await health(member), await deposit(member, 5)]).toEqual([503, 503]);
      expect(portal.output()).toContain("DATABASE_URL");
      expect(await stopped.stop("SIGTERM")).toBe(0);

      await postgres[end]();
      await expect.poll(() => health(member), PATIENTLY).toBe(200);
      expect(await deposit(member, 5)).toBe(303);
      expect(portal.output()).not.toContain("hunter2");
    },
  );
});
