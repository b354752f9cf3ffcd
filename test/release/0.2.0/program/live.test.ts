import type { EventStream, SentFragment } from "koa-waymark/testing";
import { beforeEach, expect, test } from "vitest";
import { agentFor, bus, LIBRARIES } from "./agents.ts";
import { restock, shed } from "./shed.ts";

async function follow(
  path: string,
  user?: string,
  as: (typeof LIBRARIES)[number] = "htmx4",
): Promise<EventStream> {
  const agent = agentFor(user);
  return agent.listen((await agent.get(path)).find("way-live").attributes.src!, { as, streams: true });
}

/** All fragments up to and with the event that brings this text to this target. */
async function readUntil(stream: EventStream, target: string, text: RegExp): Promise<SentFragment[]> {
  const seen: SentFragment[] = [];
  while (!seen.some((each) => each.target === target && text.test(each.text)))
    seen.push(...(await stream.next()).fragments);
  return seen;
}

beforeEach(restock);

test.for(LIBRARIES)(
  "under %s, a page follows each topic of its fragments, and gets only the new row",
  async (as) => {
    await using stream = await follow("/tools", undefined, as);
    await agentFor().post("/tools");
    const seen = await readUntil(stream, "tools", /Rake/);
    expect(seen.filter(({ target }) => target === "tools")).toMatchObject([
      { swap: "append", text: expect.not.stringContaining("Axe") },
    ]);
    shed.tools = [];
    bus.publish("stock");
    await readUntil(stream, "total", /^0 tools$/);
  },
);

test("a page without live fragments follows nothing", async () => {
  expect((await agentFor().get("/loan")).has("way-live")).toBe(false);
});

test("viewers share one load, and each has their own guards", async () => {
  await using keeper = await follow("/board", "kim");
  await using visitor = await follow("/board", "ada");
  Object.assign(shed, { notice: "Closed", loads: [] });
  bus.publish("board");
  await readUntil(keeper, "notice", /Closed/);
  expect(JSON.stringify(await readUntil(visitor, "notice", /Closed/))).not.toContain("till of");
  expect(shed.loads.filter((name) => name === "notice")).toHaveLength(1);
});

test("a guarded slot is filled when its viewer gains access, and emptied when they lose it", async () => {
  await using stream = await follow("/board", "ada");
  shed.keepers.add("ada");
  bus.publish("board");
  expect(await readUntil(stream, "till", /./)).toContainEqual(
    expect.objectContaining({ text: "The till of ada" }),
  );
  shed.keepers.delete("ada");
  bus.publish("board");
  expect(JSON.stringify(await readUntil(stream, "till", /^$/))).not.toContain("till of");
});
