import { EventEmitter, on } from "node:events";
import { fragment, guard, memoryBus } from "koa-waymark";
import { describe, expect, test, vi } from "vitest";
import { word } from "../../test/fragments.ts";
import { serveLive, text } from "../../test/live-app.ts";
import { reading } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Slots from "../../test/views/slots.marko";

/** Streams what the test emits as "step", until "done". */
async function start(options = {}) {
  const bus = memoryBus();
  const steps = new EventEmitter();
  async function* source(signal) {
    for await (const [step] of on(steps, "step", { signal, close: ["done"] })) yield step;
  }
  const app = await serveLive(bus, { handler: (ctx) => ctx.stream(source), ...options });
  return { ...app, bus, steps, stream: await app.connect() };
}

test("each step leaves when it is ready, and the end tells the client not to come back", async () => {
  const { steps, stream } = await start();
  steps.emit("step", text("a", "1"));
  expect(await stream.texts()).toEqual(["1"]);
  steps.emit("step", [text("a", "2"), text("b", "3")]);
  expect(await stream.texts()).toEqual(["2", "3"]);
  steps.emit("done");
  expect([await stream.next(), await stream.next()]).toEqual(["waymark-end", undefined]);
});

test("a waiting source is stopped when the client leaves", async () => {
  const { steps, stream, errors } = await start();
  expect(steps.listenerCount("step")).toBe(1);
  await stream.leave();
  await vi.waitUntil(() => steps.listenerCount("step") === 0, 10_000);
  expect(errors).toEqual([]);
});

test("the guards are asked before each step", async () => {
  const { world, steps, stream } = await start();
  world.user = undefined;
  steps.emit("step", text("a", "secret"));
  expect(await stream.next()).toBe("waymark-end");
});

test("a quiet stream has heartbeats, at which the guards are asked too", async () => {
  const { world, stream } = await start({ heartbeat: 5 });
  for (let n = 0; n < 3; n++) expect(await stream.nextBlock()).toEqual({ data: "" });
  world.user = undefined;
  expect(await stream.next()).toBe("waymark-end");
});

test("a source that fails is reported, and the client may try again", async () => {
  const { steps, stream, errors } = await start();
  steps.emit("error", new Error("No data"));
  expect(await stream.next()).toBe(undefined);
  expect(errors.map(({ message }) => message)).toEqual(["No data"]);
});

test("closing the bus ends the stream", async () => {
  const { bus, stream } = await start();
  await bus.close();
  expect(await stream.next()).toBe(undefined);
});

test("what is no async sequence is refused before the stream opens", async () => {
  const { stream, errors } = await start({ handler: (ctx) => ctx.stream(text("a", "1")) });
  expect([stream.response.status, errors[0].code]).toEqual([500, "invalid-option"]);
});

describe("a guarded fragment inside an open one", () => {
  async function follow(isAllowed, options) {
    const inner = word("inner", "SECRET", { guard: guard("staff", isAllowed) });
    const outer = fragment("outer", Slots, { names: ["inner"] }, { fragments: [inner] });
    const { request, errors } = await serveHandler(
      (ctx) => ctx.live({ topic: "a", current: () => outer }),
      options,
    );
    return { stream: reading(await request("/")), errors };
  }

  test("needs reloadState too", async () => {
    const { stream, errors } = await follow(() => true);
    expect(await stream.until("id: ")).not.toContain("SECRET");
    expect(errors[0].message).toContain("reloadState");
  });

  test("is emptied when access is lost", async () => {
    let isAllowed = true;
    const { stream } = await follow(() => isAllowed, { reloadState() {}, heartbeat: 20 });
    await stream.until("SECRET");
    isAllowed = false;
    await stream.until('hx-target="#inner" hx-swap="innerHTML"></hx-partial>');
  });
});
