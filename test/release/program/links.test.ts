import Router from "@koa/router";
import {
  anyone,
  createLinks,
  createRouter,
  type ErrorCode,
  form,
  fragment,
  LinkError,
  type LinksTo,
  memoryBus,
  type Register,
  type TypedRouter,
  type ViewGlobals,
  waymark,
  WaymarkError,
} from "koa-waymark";
import type plugin from "koa-waymark/vite";
import type { PluginOptions } from "koa-waymark/vite";
import { expect, expectTypeOf, test } from "vitest";
import { agentFor } from "./agents.ts";
import { oldRoutes, routes } from "./routes.ts";

test("a request's links carry the prefix, the origin and the defaults", async () => {
  expect((await agentFor("ada").get("/club/context?drop=1&keep=1")).json()).toMatchObject({
    prefix: "/club",
    common: "/club/books",
    current: "/club/context?keep=1&page=2",
    links: {
      named: "https://club.example/club/books/2?tag=a+b&tag=1#top",
      byHandler: "/club/books/1",
      withDefault: "/club/shelves/novels/at/a%20b/3",
    },
  });
});

test("<way-link> writes the link, and passes other attributes on", async () => {
  const page = await agentFor().get("/club/start");
  expect(page.find("a#help").attributes).toMatchObject({
    href: "/club/help?q=a%26b#top",
    class: "quiet",
    "hx-boost": "false",
  });
  expect(page.find("a#help b").text).toBe("Help");
  expect(page.find("#absolute").attributes.href).toBe("https://club.example/club/old/1");
  expect(page.find("#start").attributes.href).toBe("/club/");
  expect((await page.click("#loan")).text).toBe("Notice: Salt & <Stone>");
});

test("nested, plain and file routes answer", async () => {
  const agent = agentFor("ada");
  const shelf = await agent.post("/club/shelves/poems/4/at/a/b");
  expect(shelf.json()).toEqual({ shelf: "poems", row: "4", place: "a/b" });
  expect(shelf.headers.get("X-Shelf")).toBe("poems");
  expect((await agent.get("/club/old/1")).body).toBe("/club/old/next");
  expect((await agent.get("/club/help")).find("h1").text).toBe("HELP");
  expect((await agent.get("/club/rules/fees")).text).toBe("Rules for ada");
  expect((await agent.request("PUT", "/club/books")).status).toBe(405);
});

test("a redirect sends the client on, and a forward does not", async () => {
  const agent = agentFor("ada");
  expect((await agent.get("/club/moved")).redirects).toEqual([{ status: 302, url: "/club/books/2" }]);
  const saved = await (await agent.get("/club/settings")).submit("#save", {}, { follow: false });
  expect([saved.status, saved.location]).toEqual([307, "/club/#saved"]);
  for (const [url, owner] of [
    ["/club/first", "ada"],
    ["/club/second", "bob"],
  ] as const) {
    const answer = await agent.get(url);
    expect([answer.url, answer.find("#owner").text]).toEqual([url, owner]);
  }
});

test("a link made outside a request is accepted under any of the app's secrets", async () => {
  const signedWith = (secret: string) =>
    createLinks(routes, { base: "/club", secret }).to("loan", { id: 2 }, { signedFor: 600 });
  expect((await agentFor().get(signedWith("the secret of yesterday"))).status).toBe(200);
  expect((await agentFor().get(signedWith("a stranger's secret"))).status).toBe(403);

  const links = createLinks([oldRoutes], { origin: "https://club.example" });
  expect(links.to({ router: oldRoutes, method: "GET" }, { page: 2 }, { absolute: true })).toBe(
    "https://club.example/old/2",
  );
});

test("mistakes throw errors with their codes", () => {
  const router: TypedRouter<"", ["page", "/:page"]> = createRouter().get("page", "/:page", anyone, () => {});
  const links: LinksTo<{ page: "/:page" }> = createLinks(router);
  const mistakes: Partial<Record<ErrorCode, () => unknown>> = {
    // @ts-expect-error no such route
    "unknown-route": () => links.to("pgae"),
    // @ts-expect-error the page is missing
    "missing-param": () => links.to("page", {}),
    "invalid-value": () => links.to("page", { page: "" }),
    "dot-segment": () => links.to("page", { page: ".." }),
    "missing-origin": () => links.to("page", { page: 1 }, { absolute: true }),
    "missing-secret": () => links.to("page", { page: 1 }, { signedFor: 1 }),
    "invalid-option": () => memoryBus({ history: 0 }),
    "unguarded-route": () => waymark({ routers: [new Router().get("/", () => {})] }),
    "invalid-message": () => waymark({ routers: [router], messages: { en: { open: "{" } } }),
    "unknown-view": () => waymark({ routers: [router], declaredViews: ["none"] }),
    "invalid-fragment": () => fragment("", "notice"),
    "invalid-topic": () => memoryBus().publish(""),
    "invalid-change": () => memoryBus().publish("news", 1n),
    // @ts-expect-error not a schema
    "invalid-form": () => form({}),
  };
  for (const [code, mistake] of Object.entries(mistakes)) {
    expect(mistake, code).toThrow(WaymarkError);
    expect(mistake).toThrow(expect.objectContaining({ code }));
  }
  expect(mistakes["unknown-route"]).toThrow(LinkError);
  expect(new WaymarkError("invalid-option", "Mine", { cause: 1 })).toMatchObject({
    message: "Mine",
    cause: 1,
  });
  expect(new LinkError("unknown-route", "Mine").code).toBe("unknown-route");
});

// These are for the type checker.
expectTypeOf<Register>().toHaveProperty("routes");
expectTypeOf<ViewGlobals>().toHaveProperty("links");
expectTypeOf<typeof plugin>().toBeCallableWith({ routesDir: "pages" } satisfies PluginOptions);
