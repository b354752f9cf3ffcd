import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../processes.ts";
import { withoutServices } from "../services.ts";
import { balanceOf, cookiesOf, sameUserAt, signIn } from "./member.ts";
import { demoSettings, PATIENTLY, runPortal, runPostgres, runRedis, UNSET } from "./stage.ts";

const SLOW = { timeout: 120_000 };

/** Without `prestart`, which could rebuild the portal under the other tests. */
async function runNpmStart(settings) {
  const env = { ...UNSET, ...settings, npm_config_update_notifier: "false" };
  const npm = await startServer("npm", ["start", "--ignore-scripts"], { env });
  // The whole group, since a portal that missed the signal would outlive npm.
  onTestFinished(() => void (isAlive(-npm.pid) && process.kill(-npm.pid, "SIGKILL")));
  return npm;
}

test.each([
  { signal: "SIGTERM", to: "the portal", run: runPortal, sign: 1 },
  { signal: "SIGTERM", to: "npm start", run: runNpmStart, sign: 1 },
  { signal: "SIGINT", to: "the process group of npm start", run: runNpmStart, sign: -1 },
])(
  "$signal to $to finishes a running deposit, ends streams and exits",
  SLOW,
  async ({ signal, run, sign }) => {
    const settings = await demoSettings();
    const portal = await run(settings);
    const agent = await signIn(portal.url);
    const cents = await balanceOf(agent);
    await using stream = await agent.listen("/members/1/events");
    await stream.next();
    // As a browser opens one ahead of need.
    await openConnection(portal);
    const finishDeposit = await beginDeposit(portal, agent);

    process.kill(sign * portal.pid, signal);
    // A `waymark-end` would be an event, and would keep the page from coming back.
    await expect(stream.next()).rejects.toThrow("The stream ended");
    await expect(openConnection(portal)).rejects.toThrow("ECONNREFUSED");
    expect(await finishDeposit()).toBe(303);
    expect(await portal.exited).toEqual([0, null]);
    await expect.poll(() => isAlive(-portal.pid), PATIENTLY).toBe(false);

    expect(await balanceOf(sameUserAt((await runPortal(settings)).url, agent))).toBe(cents + 500);
  },
);

test("a request that never ends is cut off, and the exit code says so", SLOW, async () => {
  const portal = await runPortal(await demoSettings());
  await beginDeposit(portal, await signIn(portal.url));
  expect(await portal.stop("SIGTERM")).toBe(1);
  await expect.poll(portal.output, PATIENTLY).toContain("cut off");
});

test("the portal exits although its log's reader has gone, as `tee` has after Ctrl+C", SLOW, async () => {
  const portal = await runPortal(await demoSettings());
  const agent = await signIn(portal.url);
  // Each logs a line as it ends, just before the exit.
  const streams = await Promise.all([1, 2, 3].map(() => agent.listen("/members/1/events")));
  for (const stream of streams) await stream.next();
  await once(portal.stdout.destroy(), "close");
  expect(await portal.stop("SIGTERM")).toBe(0);
});

describe.skipIf(withoutServices)("SIGTERM with services", SLOW, () => {
  test("a deposit that ends during the shutdown reaches the pages of another process", async () => {
    const settings = { ...(await demoSettings()), REDIS_URL: (await runRedis()).url };
    const [leaving, staying] = await Promise.all([runPortal(settings), runPortal(settings)]);
    const agent = await signIn(leaving.url);
    await using ending = await agent.listen("/members/1/events");
    await using stream = await sameUserAt(staying.url, agent).listen("/members/1/events");
    await Promise.all([ending.next(), stream.next()]);
    const cents = await balanceOf(agent);
    const finishDeposit = await beginDeposit(leaving, agent);

    const stopped = leaving.stop("SIGTERM");
    await expect(ending.next()).rejects.toThrow("The stream ended");
    expect([await finishDeposit(), await stopped]).toEqual([303, 0]);
    const [balance] = (await stream.next()).fragments;
    expect(Number(balance.text.replace(/\D/g, ""))).toBe(cents + 500);
  });

  test("services that have stopped answering do not hold up the exit", async () => {
    const [postgres, redis] = await Promise.all([runPostgres(), runRedis()]);
    const portal = await runPortal({ ...(await demoSettings(postgres.url)), REDIS_URL: redis.url });
    await signIn(portal.url);
    await Promise.all([postgres.pause(), redis.pause()]);
    expect(await portal.stop("SIGTERM")).toBe(0);
  });
});

/** Resolves when the portal is handling the request. Its body follows when the returned function is called. */
async function beginDeposit({ url }, agent) {
  const headers = {
    ...cookiesOf(agent),
    "Content-Type": "application/x-www-form-urlencoded",
    Expect: "100-continue",
  };
  const sent = request(`${url}/members/1/transactions`, { method: "POST", headers }).on("error", () => {});
  await once(sent, "continue");
  return async () => (await once(sent.end("kind=deposit&amount=5"), "response"))[0].resume().statusCode;
}

async function openConnection({ url }) {
  const socket = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
}

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
