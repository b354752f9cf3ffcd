import { once } from "node:events";
import type { ErrorCode } from "koa-waymark";
import { crawl } from "koa-waymark/testing";
import { beforeEach, expect, test } from "vitest";
import { agentFor, app, LIBRARIES, textsOf } from "./agents.ts";
import { restock, shed } from "./shed.ts";

const GUARDED = /till of|Spare blades|front door/;

beforeEach(restock);

test("those whom the guard lets in see a fragment, the one inside it, and guarded rows", async () => {
  const page = await agentFor("kim").get("/board");
  expect(textsOf(page, "#till, #cabinet #drawer, #keys li")).toEqual([
    "The till of kim",
    "Spare blades",
    "front door",
    "gate",
  ]);
  expect(page.headers.get("Cache-Control")).toContain("no-store");
  expect(
    (await agentFor("kim").get("/board", { as: "htmx4", target: "drawer" })).fragment("drawer").text,
  ).toBe("Spare blades");
});

test("for others, no answer holds them, and their loader does not run", async () => {
  const row = (await agentFor("kim").get("/board")).find("#keys li").attributes.id!;
  shed.loads = [];
  const agent = agentFor("ada");
  const page = await agent.get("/board");
  expect(textsOf(page, "#notice, #till, #cabinet, #keys")).toEqual(["Open", "", "", ""]);
  expect(page.body).not.toMatch(GUARDED);
  expect((await agent.get("/board", { headers: { Accept: "application/json" } })).json()).toEqual({
    text: "Open",
  });
  for (const as of LIBRARIES)
    for (const target of ["till", "cabinet", "drawer", "keys", row])
      expect((await agent.get("/board", { as, target })).body).not.toMatch(GUARDED);
  expect(shed.loads).not.toContain("till");
});

test("an answer behind a guard is not stored", async () => {
  expect((await agentFor("kim").get("/office/till")).headers.get("Cache-Control")).toContain("no-store");
});

test.for(LIBRARIES)("under %s, a lazy fragment is loaded when it is asked for", async (as) => {
  const answer = await agentFor().get("/history", { as, target: "history" });
  expect([answer.fragment("history").text, shed.loads]).toEqual(["Built in 1931", ["history"]]);
});

test("a page has only the placeholder of a lazy fragment, which the crawler loads", async () => {
  expect((await agentFor().get("/history")).find("#history").text).toBe("Loading");
  expect(shed.loads).toEqual([]);
  await crawl(app, { start: "/history", timeout: 25_000, skip: (url) => !url.startsWith("/history") });
  expect(shed.loads).toContain("history");
});

test("a redirect after the page has begun is reported", async () => {
  const reported = once(app, "error");
  expect((await agentFor().get("/late")).text).not.toContain("Never shown");
  const [error] = await reported;
  expect([error.code, error.cause?.code]).toContain("too-late" satisfies ErrorCode);
});
