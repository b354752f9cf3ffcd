import { anyone, createRouter, guard, waymark } from "koa-waymark";
import { menuOf } from "koa-waymark/testing";
import { expect, test } from "vitest";

const staff = guard("staff", async ({ state }) => state.user.isStaff);
const site = waymark({
  base: "/fund",
  routers: [
    createRouter()
      .get("home", "/", anyone, () => {})
      .get("team", "/teams/:team", staff, () => {}),
  ],
  defaults: (ctx) => ({ team: ctx.params.team ?? "main" }),
  messages: { en: { home: "Home" }, de: { home: "Start" } },
  locale: () => "en",
  menu: [
    { caption: ({ t }) => t("home"), to: "home" },
    { caption: "Team", to: "team" },
  ],
});
const links = ({ entries }) => entries.map(({ caption, href }) => `${caption} ${href}`);

test("the menu follows the state", async () => {
  expect(links(await menuOf(site, { user: {} }))).toEqual(["Home /fund/"]);
  expect(links(await menuOf(site, { user: { isStaff: true } }))).toEqual([
    "Home /fund/",
    "Team /fund/teams/main",
  ]);
});

test.each(["/teams/7", "/fund/teams/7?tab=a"])("and the locale and the page %s", async (page) => {
  const menu = await menuOf(site, { user: { isStaff: true } }, { page, locale: "de" });
  expect(links(menu)).toEqual(["Start /fund/", "Team /fund/teams/7"]);
  expect(menu.trail).toMatchObject([{ caption: "Team", current: "page" }]);
});

test("a guard that throws fails the test instead of hiding its entry", async () => {
  await expect(menuOf(site)).rejects.toThrow("isStaff");
});
