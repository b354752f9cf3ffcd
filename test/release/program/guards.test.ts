import type { MenuItem } from "koa-waymark";
import {
  assertGuard,
  crawl,
  type CrawlOptions,
  type CrawlReport,
  guardsOf,
  menuOf,
  type MenuOptions,
} from "koa-waymark/testing";
import { expect, test } from "vitest";
import { agentFor, app } from "./agents.ts";
import { chair, signedIn } from "./guards.ts";

test.for([
  ["GET", "/club/books", undefined, 302],
  ["GET", "/club/first", undefined, 302],
  ["GET", "/club/rules/fees", undefined, 302],
  ["GET", "/club/loans/1", "cleo", 403],
  ["GET", "/club/minutes", "ada", 403],
  ["GET", "/club/minutes", "cleo", 200],
  ["GET", "/club/books/9", "ada", 404],
  ["DELETE", "/club/books/1", "bob", 409],
  ["DELETE", "/club/books/1", "ada", 303],
  ["DELETE", "/club/books/1", "cleo", 303],
] as const)("%s %s by %s gets %i", async ([method, url, user, status]) => {
  expect((await agentFor(user, { follow: false }).request(method, url)).status).toBe(status);
});

test("links follow the guards, also after ctx.recheck()", async () => {
  expect((await agentFor("ada").get("/club/")).has("#minutes")).toBe(false);
  expect((await agentFor("cleo").get("/club/")).find("#minutes").text).toBe("Minutes");
  expect((await agentFor("ada").get("/club/context")).json()).toMatchObject({
    allowed: [false, true],
    menu: [null, "Home", "Library", "Publisher"],
  });
});

test("the menu's data follows the guards and the page", async () => {
  const captions = (items: readonly MenuItem[]) => items.map((item) => item.caption);
  expect((await menuOf(app)).entries).toMatchObject([
    { caption: "Home", current: "page", external: false },
    { caption: "Join", href: "/club/join?from=menu#top" },
    { caption: "Publisher", external: true },
  ]);
  const options: MenuOptions = { page: "/club/books/2", locale: "de" };
  const { entries, trail } = await menuOf(app, { user: "cleo" }, options);
  expect(captions(entries)).toEqual(["Start", "Library", "Publisher"]);
  expect(captions(trail)).toEqual(["Library", "Low Tide"]);
  expect(entries[1]).toMatchObject({
    name: "library",
    active: true,
    entries: [{ badge: "2" }, {}, { badge: "new" }],
  });
});

test("the menu's tags write the documented markup", async () => {
  const page = await agentFor("ada").get("/club/books");
  const menu = page.find("nav#main-menu.way-menu");
  expect(menu.find("details.way-menu-fold").text).toBe("Menu");
  expect(menu.find(".way-menu-blocks #library.way-menu-block.way-menu-active h2").text).toBe("Library");
  expect(menu.find("a[aria-current=page] .way-menu-badge").text).toBe("2");
  expect(page.findAll("nav#trail.way-breadcrumbs li").map((item) => item.text)).toEqual(["Library", "Books"]);
  expect(page.find("title").text).toBe("Books | Book club");

  const own = (await agentFor().get("/club/")).findAll("#own-menu i");
  expect(own.map((item) => item.text)).toEqual(["Home", "Join", "Publisher"]);
});

test("the test kit names a route's guards", () => {
  expect(guardsOf(app, "minutes")).toEqual(["signed in", "chair"]);
  assertGuard(app, "DELETE /books/:id", signedIn);
  assertGuard(app, "books.remove", "may remove");
  expect(() => assertGuard(app, "books.remove", chair)).toThrow("chair");
});

test("the crawler finds no dead link", async () => {
  const options: CrawlOptions = {
    users: { ada: (agent) => agent.get("/club/") },
    headers: { "X-User": "ada" },
    start: ["/club/"],
    prefix: "/club",
    timeout: 25_000,
    perRoute: 1,
    limit: 100,
    as: "htmx2",
    // Under Vitest there are no bundles.
    skip: (url) => url.startsWith("/club/loans") || /\.(js|marko)\b/.test(url),
  };
  const report: CrawlReport = await crawl(app, options);
  expect(report.table).toMatchObject({ "books.title": { ada: 200 }, minutes: { ada: undefined } });
  expect(report.requests).toContainEqual(
    expect.objectContaining({ user: "ada", route: "help", status: 200 }),
  );
  expect(report.toString()).toContain("books.show");
});
