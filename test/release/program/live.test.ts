import { memoryBus } from "koa-waymark";
import { createAgent, type EventStream, type ServerEvent } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { agentFor } from "./agents.ts";
import { createApp } from "./app.ts";
import { expelled } from "./guards.ts";

test.for(["htmx2", "htmx4", "turbo"] as const)(
  "%s gets the changes since its page was rendered",
  async (as) => {
    const agent = agentFor("ada");
    const { src } = (await agent.get("/club/books")).find("way-live#feed").attributes;
    expect(src).toMatch(/^\/club\/news\?all=true/);
    await using stream: EventStream = await agent.listen(src!, { as, streams: true });
    expect([stream.status, stream.headers.get("Content-Type")]).toEqual([
      200,
      expect.stringContaining("text/event-stream"),
    ]);

    await agent.post("/club/news?text=Hello");
    const event: ServerEvent = await stream.next();
    expect(event.name).toBe("message");
    expect(event.fragments).toMatchObject([{ target: "news", swap: "append", text: "news: Hello" }]);
  },
);

test("a stream starts with the current state, and ends when its guards refuse", async () => {
  const bus = memoryBus();
  const stream = await createAgent(createApp(bus), { headers: { "X-User": "dan" } }).listen("/club/news");
  expect((await stream.next()).fragments[0]!.text).toBe("All the news");
  bus.publish("gossip", { text: "Psst" });
  expect((await stream.next()).data).toContain("gossip: Psst");

  expelled.add("dan");
  bus.publish("gossip", { text: "Not for Dan" });
  const last = await stream.next().then(
    ({ data }) => data,
    () => "",
  );
  expect(last).not.toContain("Not for Dan");
  await stream.close();
  await bus.close(Promise.resolve());
});

test("ctx.stream() sends an event for each step", async () => {
  await using stream = await agentFor().listen("/club/countdown", { as: "htmx4" });
  const events = [await stream.next(), await stream.next()];
  expect(events.map(({ fragments }) => fragments[0]!.text)).toEqual(["2", "1"]);
});
