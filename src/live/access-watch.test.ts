import { guard, memoryBus, rowFragments } from "koa-waymark";
import { expect, test } from "vitest";
import { reading } from "../../test/serve.ts";
import { serveHandler } from "../../test/site.ts";
import Record from "../../test/views/record.marko";
import { FEED } from "./bus.ts";

const EMPTIED = '<hx-partial hx-target="#people" hx-swap="innerHTML"></hx-partial>';

/** A stream with a route of its own, which adds rows to a guarded list. */
async function site() {
  const access = { isAllowed: true };
  const bus = memoryBus();
  const people = rowFragments("people", Record, { guard: guard("staff", () => access.isAllowed) });
  const current = () => people.list([{ id: 1, name: "Ada" }]);
  const { request } = await serveHandler(
    (ctx) => ctx.live({ topic: "people", current, fragments: people.append }),
    { bus, reloadState() {} },
  );
  let position = bus[FEED].position;
  /** Connects from where the last connection ended, and gives all up to the first event's end. */
  async function eventAfter(change) {
    if (change) bus.publish("people", change);
    const stream = reading(await request("/", { headers: { "Last-Event-ID": position } }));
    const text = await stream.until("id: ");
    await stream.leave();
    position = /id: (.*)/.exec(text)[1];
    return text;
  }
  return { access, eventAfter };
}

test("a refused row empties its list, though the stream has never sent that list", async () => {
  const { access, eventAfter } = await site();
  access.isAllowed = false;
  const event = await eventAfter({ id: 2, name: "Bob" });
  expect(event).toContain(EMPTIED);
  expect(event).not.toContain("Bob");
});

test("a stream that has sent guarded fragments follows the access across connections", async () => {
  const { access, eventAfter } = await site();
  expect(await eventAfter({ id: 2, name: "Bob" })).not.toContain("Ada");
  expect(await eventAfter()).not.toContain("data:");
  access.isAllowed = false;
  expect(await eventAfter()).toContain(EMPTIED);
  access.isAllowed = true;
  expect(await eventAfter()).toContain("Ada");
});
