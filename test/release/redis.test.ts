import Koa from "koa";
import { anyone, createRouter, fragment, waymark } from "koa-waymark";
import { redisBus } from "koa-waymark/redis";
import { createAgent } from "koa-waymark/testing";
import { createClient } from "redis";
import { expect, onTestFinished, test } from "vitest";
import { startRedis, withoutServices } from "../services.ts";
import record from "./data/redis.json" with { type: "json" };
import Line from "./program/views/line.marko";

test.skipIf(withoutServices)(
  "the release's stream is opened, and a process of the release is understood",
  async () => {
    const redis = await startRedis();
    onTestFinished(redis.remove);
    const client = await createClient({ url: redis.url }).connect();
    onTestFinished(() => client.destroy());
    for (const { id, message } of record.entries) await client.xAdd(record.key, id, message);

    const errors = [];
    const bus = redisBus({ url: redis.url, onError: (error) => errors.push(error) });
    onTestFinished(() => bus.close());
    const router = createRouter().get("events", "/events", anyone, (ctx) =>
      ctx.live({
        topic: ["member:1", "member:4"],
        current: () => fragment("log", Line, { text: "everything" }),
        fragments: (change, topic) =>
          fragment("log", Line, { text: `${topic} ${change}` }, { swap: "append" }),
      }),
    );
    const agent = createAgent(new Koa().use(waymark({ routers: [router], bus })));
    const [reset, booked, standing] = record.entries;
    await using stream = await agent.listen("/events", { headers: { "Last-Event-ID": booked.id } });
    const next = async () => (await stream.next()).fragments.map(({ text }) => text).join();

    // A page that was open catches up, by the change that it missed or by the whole state.
    expect(["member:4 standing", "everything"]).toContain(await next());

    // During a rolling deploy, the release's processes go on writing.
    const expected = [
      [booked, "member:1 booked"],
      [standing, "member:4 standing"],
      [reset, "everything"],
    ];
    for (const [{ message }, text] of expected) {
      await client.xAdd(record.key, "*", message);
      expect(await next()).toBe(text);
    }
    expect(errors).toEqual([]);
  },
);
