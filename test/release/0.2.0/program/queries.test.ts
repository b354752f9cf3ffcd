import { IncomingMessage } from "node:http";
import { Socket } from "node:net";
import { createLinks, type ErrorCode, query } from "koa-waymark";
import { menuOf } from "koa-waymark/testing";
import { beforeEach, expect, test } from "vitest";
import { z } from "zod";
import { agentFor, app, textsOf } from "./agents.ts";
import { routes, search } from "./routes.ts";
import { restock } from "./shed.ts";

beforeEach(restock);

test("a handler gets typed values, and the default for a bad one", async () => {
  const values = async (text: string) => (await agentFor().get(`/towns/ulm/search?${text}`)).json();
  expect(await values("tags=a&tags=b&since=2026-12-17&free=true&other=1")).toEqual({
    town: "ulm",
    tags: ["a", "b"],
    since: "2026-12-17T00:00:00.000Z",
    free: true,
  });
  expect(await values("since=never&free=")).toEqual({ town: "ulm", tags: [], free: false });
});

test("links, redirects and forwards keep the values, and leave out the defaults", async () => {
  const agent = agentFor();
  const page = await agent.get("/tools?q=e&sort=colour&page=2");
  expect(page.find("a#by-deposit.shed-link").attributes.href).toBe("/tools?q=e&sort=cents");
  expect(page.find("#more").attributes.href).toBe("/tools?q=e&page=3");
  expect((await agent.get("/")).url).toBe("/tools?sort=cents");
  expect(textsOf(await agent.get("/cheapest"), "li b")).toEqual(["=Level", "Axe", "Saw, fine"]);
  expect(
    createLinks(routes).to("town.search", { town: "ulm" }, { query: { tags: ["a"], free: false } }),
  ).toBe("/towns/ulm/search?tags=a");
});

test("a menu entry is current where the query holds its values, defaults included", async () => {
  const current = async (page: string) =>
    (await menuOf(app, {}, { page })).entries
      .filter((entry) => entry.current === "page")
      .map((entry) => entry.caption);
  expect(await current("/tools")).toEqual(["All"]);
  expect(await current("https://shed.example/tools?sort=cents")).toEqual(["Cheapest"]);
});

test("a query that cannot work is refused", () => {
  const error = expect.objectContaining({ code: "invalid-query" satisfies ErrorCode });
  expect(() => query(z.object({ page: z.number() }))).toThrow(error);
  expect(() => search.of({ req: new IncomingMessage(new Socket()) })).toThrow(error);
});

test("redirect: takes a path or a URL, and a status", async () => {
  const agent = agentFor(undefined, { follow: false });
  expect(await agent.get("/moved")).toMatchObject({ status: 301, location: "/tools?q=Axe" });
  expect(await agent.get("/maker")).toMatchObject({ status: 302, location: "https://maker.example/" });
});
