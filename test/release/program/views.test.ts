import type { Answer, Markup, RequestOptions, SentFragment } from "koa-waymark/testing";
import { expect, test } from "vitest";
import { agentFor } from "./agents.ts";
import { SWAPS } from "./books.ts";

const german: RequestOptions = { headers: { "X-Locale": "de" } };

test("a page has its fragments in their slots, and the nonce of its policy", async () => {
  const page: Answer = await agentFor("ada").get("/club/books/1");
  const slot: Markup = page.find("section#reviews.wide");
  expect(slot.find("p").html).toBe("Three stars");
  expect(page.find("turbo-frame#owner").text).toBe("ada");
  expect(page.find("title").text).toBe("Salt & <Stone> | Book club");
  const { nonce } = page.find("meta[property=csp-nonce]").attributes;
  expect(page.headers.get("Content-Security-Policy")).toBe(
    `script-src 'self' 'nonce-${nonce}'; report-to GET`,
  );

  const context = await agentFor().get("/club/context");
  expect(context.json<{ cspNonce: string }>().cspNonce).toMatch(/^[\w-]{16,}$/);
});

test("<way-each> writes its rows, or its empty state", async () => {
  const rows = async (url: string) =>
    (await agentFor("ada").get(url)).findAll("#books li").map((row) => row.text);
  expect(await rows("/club/books")).toEqual(["0 Salt & <Stone>", "1 Low Tide"]);
  expect(await rows("/club/books?none=1")).toEqual(["None"]);
});

test.for(["htmx2", "htmx4"] as const)("%s gets the targeted fragment and its companions", async (as) => {
  const agent = agentFor("ada", { as });
  const answer = await agent.get("/club/books/1", { target: "reviews" });
  expect([answer.fragment("reviews").text, answer.fragment("owner").text]).toEqual(["Three stars", "ada"]);
  expect(answer.has("main")).toBe(false);

  const page = await agent.get("/club/books/1", { as: "plain" });
  expect((await page.click("#ask", { as })).fragment("reviews").text).toBe("Salt & <Stone>");
});

test("Turbo gets the frame that it asks for", async () => {
  const answer = await agentFor("ada").get("/club/books/1", { as: "turbo", target: "owner" });
  expect([answer.fragment("owner").text, answer.has("main")]).toEqual(["ada", false]);
});

test.for(["htmx2", "htmx4", "turbo"] as const)(
  "%s gets several fragments, each with its swap",
  async (as) => {
    const answer = await agentFor("ada").request("DELETE", "/club/books/1", { as });
    const sent: SentFragment[] = SWAPS.map((swap) => answer.fragment(`to-${swap}`));
    expect(sent.map((each) => each.swap)).toEqual(SWAPS);
    expect([sent[0]!.text, answer.fragment("flash").text]).toEqual(["Gone", "Removed 1"]);
  },
);

test("a browser without scripts gets the redirect, and the flash once", async () => {
  const agent = agentFor("ada");
  const list = await (await agent.get("/club/books/1")).submit("#remove");
  expect([list.url, list.find("#flash.notes").text]).toEqual(["/club/books", "Removed 1"]);
  expect((await agent.get("/club/books")).find("#flash").text).toBe("");
  expect(agent.cookies["waymark-flash"]).toBeUndefined();
});

test("JSON and XML hold the exposed keys alone", async () => {
  const agent = agentFor("ada", { headers: { Accept: "application/json" } });
  expect((await agent.get("/club/books/2")).json()).toEqual({ id: 2, title: "Low Tide" });
  expect((await agent.get("/club/books/2/export")).body).toMatch(
    /<response>\s*<text>Low Tide<\/text>\s*<\/response>/,
  );
  expect((await agent.get("/club/books")).status).toBe(406);
});

test("views are found by name and locale, in Marko and in another engine", async () => {
  const agent = agentFor("cleo");
  expect((await agent.get("/club/minutes", german)).text).toBe("Hinweis: Minutes");
  expect((await agent.get("/club/books/2/export?html=1", german)).text).toBe("Hinweis: Low Tide");
  expect((await agent.get("/club/letter")).text).toBe(
    "Dear <Ada>, by GET with 3 entries. Yours, Book club Bring cake",
  );
});

test("the error page answers errors", async () => {
  const answer = await agentFor().get("/club/broken");
  expect([answer.status, answer.text]).toEqual([418, "Notice: 418 No coffee"]);
});

test("messages and formats follow the locale and the time zone", async () => {
  expect((await agentFor().get("/club/")).find("h1").text).toBe("1 book, 1,000");
  expect(
    (await agentFor().get("/club/context", { headers: { "Accept-Language": "fr, de;q=0.8" } })).json(),
  ).toMatchObject({
    locale: "de",
    texts: ["2 Bücher", "Hello Ada", "1.234,50", "1.234,50 EUR", "2. März 2026"],
  });
});

test("ctx.client says what was sent", async () => {
  const sent = async (options: RequestOptions) => (await agentFor().get("/club/client", options)).json();
  expect(await sent({})).toEqual({
    kind: "plain",
    isBoosted: false,
    isRestoring: false,
    currentUrl: "/club/client",
  });
  expect(await sent({ as: "turbo", target: "box", streams: true })).toMatchObject({
    kind: "turbo",
    target: "box",
  });
  expect(await sent({ as: "htmx4", boosted: true })).toMatchObject({ kind: "htmx", isBoosted: true });
  expect(
    await sent({
      as: "htmx2",
      target: "box",
      source: "ask",
      from: "/club/help?a=1",
      headers: { "HX-Prompt": "yes" },
    }),
  ).toMatchObject({ target: "box", source: "ask", prompt: "yes", currentUrl: "/club/help?a=1" });
});

test("ctx.client sets htmx's response headers", async () => {
  const agent = agentFor(undefined, { as: "htmx4", follow: false });
  const headers = async (query = "") =>
    Object.fromEntries((await agent.request("PATCH", `/club/client${query}`)).headers);
  const all = await headers();
  expect(all).toMatchObject({
    "hx-push-url": "/club/help",
    "hx-replace-url": "false",
    "hx-retarget": "#list",
    "hx-reselect": "#row",
  });
  expect(all["hx-reswap"]).toMatch(/^beforeend\b/);
  expect(JSON.parse(all["hx-trigger"]!)).toMatchObject({ saved: { id: 1 } });
  expect(await headers("?leave=refresh")).toMatchObject({ "hx-refresh": "true" });
  expect(await headers("?leave=redirect")).toMatchObject({ "hx-redirect": "/club/help" });
  expect((await headers("?leave=visit"))["hx-location"]).toContain("/club/help");
});
