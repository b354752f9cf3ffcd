import { setTimeout } from "node:timers/promises";
import Koa from "koa";
import { anyone, createRouter, fragment, waymark } from "koa-waymark";
import { redisBus } from "koa-waymark/redis";
import { createAgent } from "koa-waymark/testing";
import { createClient } from "redis";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startRedis, withoutServices } from "../../services.ts";
import record from "./data/redis.json" with { type: "json" };
import Line from "./program/views/line.marko";

const [, withObject, withoutValue, withText, rollCall, reset] = record.entries;
const ROSTER = record.processes.key;
const [OLD_PROCESS] = Object.keys(record.processes.fields);

/** A Redis as the release left it, and a process of today's that has a page which has seen all up to `position`. */
async function joinRelease({ position = reset, isOldRunning = true } = {}) {
  const redis = await startRedis();
  onTestFinished(redis.remove);
  const client = await createClient({ url: redis.url }).connect();
  onTestFinished(() => client.destroy());
  for (const { id, message } of record.entries) await client.xAdd(record.key, id, message);
  await client.hSet(ROSTER, record.processes.fields);
  if (isOldRunning) {
    // A running process of the release counts up every few seconds, and at once after a roll call.
    const beats = setInterval(() => client.hIncrBy(ROSTER, OLD_PROCESS, 1).catch(() => {}), 50);
    onTestFinished(() => clearInterval(beats));
  }

  const errors = [];
  const bus = redisBus({ url: redis.url, onError: (error) => errors.push(error) });
  onTestFinished(() => bus.close());
  const router = createRouter().get("events", "/events", anyone, (ctx) =>
    ctx.live({
      topic: ["tools", "board", "member:1"],
      current: () => fragment("log", Line, { text: "everything" }),
      fragments: (change, topic) =>
        fragment("log", Line, { text: `${topic} ${JSON.stringify(change ?? null)}` }, { swap: "append" }),
    }),
  );
  const agent = createAgent(new Koa().use(waymark({ routers: [router], bus })), { timeout: 25_000 });
  const stream = await agent.listen("/events", { headers: { "Last-Event-ID": position.id } });
  onTestFinished(() => stream.close());

  return {
    bus,
    client,
    errors,
    write: ({ message }) => client.xAdd(record.key, "*", message),
    next: async () => (await stream.next()).fragments.map(({ text }) => text).join(),
  };
}

describe.skipIf(withoutServices)("beside release 0.2.0 on one Redis", () => {
  test("a page catches up, and each kind of entry is understood", async () => {
    const { write, next, errors } = await joinRelease({ position: withObject });
    expect(await next()).toBe("everything");

    // During a rolling deploy, the release's processes go on writing. A roll call is nothing that a page sees.
    for (const [entries, text] of [
      [[withObject], 'tools {"id":4,"name":"Säge"}'],
      [[withoutValue], "board null"],
      [[rollCall, withText], 'member:1 "booked"'],
    ]) {
      for (const entry of entries) await write(entry);
      expect(await next()).toBe(text);
    }
    await write(reset);
    expect(await next()).toBe("everything");
    expect(errors).toEqual([]);
  });

  test("a process of the release that has died is made up for", async () => {
    const { next } = await joinRelease({ isOldRunning: false });
    expect(await next()).toBe("everything");
  });

  test("neither takes the other for dead", async () => {
    const { bus, client, write, next } = await joinRelease();
    const others = async () =>
      Object.entries(await client.hGetAll(ROSTER)).filter(([id]) => id !== OLD_PROCESS);
    await vi.waitFor(async () => expect(await others()).toHaveLength(1), { timeout: 20_000 });
    // By now a process that has just started has looked for dead ones.
    await setTimeout(1500);

    // The release takes a process for dead whose count stands still after a roll call. Regular beats are too rare to
    // answer three in a row.
    for (let calls = 0; calls < 3; calls++) {
      const before = await others();
      await write(rollCall);
      await vi.waitFor(async () => expect(await others()).not.toEqual(before), { timeout: 3000 });
    }
    await write(withText);
    expect(await next()).toBe('member:1 "booked"');

    await bus.close();
    expect(await others()).toEqual([]);
  });
});
