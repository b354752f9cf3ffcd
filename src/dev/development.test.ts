import Koa from "koa";
import { allOf, anyone, createRouter, fragment, guard, waymark } from "koa-waymark";
import { createAgent } from "koa-waymark/testing";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import Page from "../../test/views/page.marko";
import Text from "../../test/views/text.marko";

afterEach(() => void vi.unstubAllEnvs());

const fail = (message) => () => {
  throw new Error(message);
};
const signedIn = guard("signed in", ({ state }) => state.role);
const staff = guard("staff", async ({ state }) => state.role === "staff");
const ok = (ctx) => void (ctx.body = "ok");
const router = createRouter()
  .get("home", "/", anyone, ok)
  .get("members", "/members", allOf([signedIn, staff]), ok)
  .get("flaky", "/flaky", guard("flaky", fail("No directory")), ok)
  .get("throws", "/throws", anyone, (ctx) => fail(ctx.query.say)())
  .get("page", "/page", signedIn, (ctx) => {
    if (ctx.query.policy) ctx.set("Content-Security-Policy", ctx.query.policy);
    return ctx.view(
      Page,
      { slots: ["a"] },
      { fragments: [fragment("a", Text, async () => ({ text: "A" }))] },
    );
  })
  .get("gone", "/gone", anyone, (ctx) => ctx.throw(410));
const home = (caption, more) => ({ caption, to: "home", ...more });
const menu = [
  home("<Home>"),
  { caption: "Office", name: "office", entries: [{ caption: "Members", to: "members" }] },
  { caption: "Heading", name: "heading", to: "members", entries: [() => home("Made")] },
  { caption: "Fixed", name: "fixed", entries: [home("Plain")] },
  { caption: "Flaky", to: "flaky" },
  home("Here", { when: ({ route }) => route === "members", name: "here", entries: [home("Below")] }),
  home("Unsure", { when: fail("No flags") }),
  home(fail("No words")),
  fail("No shortcuts"),
];

function start(env = { NODE_ENV: "development", VITEST: undefined }) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const site = waymark({
    routers: [router],
    menu,
    base: "/fund",
    use: [(ctx, next) => ((ctx.state.role = ctx.get("Role")), next())],
    errorPage: (ctx) => void (ctx.body = "Sorry"),
  });
  return createAgent(Object.assign(new Koa(), { silent: true }).use(site));
}

test.each([
  { NODE_ENV: undefined, VITEST: undefined },
  { NODE_ENV: "production", VITEST: undefined },
  { NODE_ENV: "development", VITEST: "true" },
])("there are no development pages with %o", async (env) => {
  const agent = start(env);
  expect(await agent.get("/_waymark")).toMatchObject({ status: 404, body: "Sorry" });
  expect(await agent.get("/throws")).toMatchObject({ status: 500, body: "Sorry" });
});

test("the error page shows what a handler or a guard threw, as text", async () => {
  const agent = start();
  const page = await agent.get("/throws?say=<b>No</b>");
  expect([page.status, page.find("h1").text]).toEqual([500, "Error: <b>No</b>"]);
  expect(page.find("details").text).toContain("development.test.ts");
  expect((await agent.get("/throws", { as: "htmx4", target: "a" })).headers.get("HX-Retarget")).toBe("body");
  expect((await agent.get("/flaky")).find("h1").text).toBe("Error: No directory");
});

test("a message cannot choose the file that is shown", async () => {
  const say = encodeURIComponent(`\n    at x (${process.cwd()}/LICENSE:1:1)`);
  expect((await start().get(`/throws?say=${say}`)).body).not.toContain("MIT License");
});

test("a client's mistake, and a program's request, get the app's own answer", async () => {
  const agent = start();
  expect(await agent.get("/gone")).toMatchObject({ status: 410, body: "Sorry" });
  expect((await agent.get("/throws", { headers: { Accept: "application/json" } })).body).toBe("Sorry");
});

test("the inspector says what hid each entry", async () => {
  const agent = start();
  const rows = (page, id) => page.findAll(`#${id} tbody tr`).map(({ text }) => text);
  const page = await agent.get("/_waymark", { headers: { Role: "member" } });
  expect(rows(page, "menu")).toEqual([
    "<Home> /fund/ Shown",
    "Office Hidden: none of its entries is shown",
    'Members /fund/members Hidden: the guard "staff" refuses',
    'Heading /fund/members Shown without its link: the guard "staff" refuses',
    "Made /fund/ Shown",
    "Fixed Shown",
    "Plain /fund/ Shown",
    'Flaky /fund/flaky Hidden: the guard "flaky" threw Error: No directory',
    'Here /fund/ Hidden: its condition is false: ({ route }) => route === "members"',
    'Below /fund/ Hidden: "Here" is hidden',
    "Unsure /fund/ Hidden: its condition threw Error: No flags",
    "home /fund/ Hidden: its caption threw Error: No words",
  ]);
  expect(page.findAll("h3").map(({ text }) => text)).toContain("Error: No shortcuts");
  expect(rows(page, "routes")).toContain("GET /members members allOf(signed in, staff)");

  const asStaff = await page.submit("form", { page: "/fund/members" }, { headers: { Role: "staff" } });
  expect(rows(asStaff, "menu")).toEqual(
    expect.arrayContaining(["Office Shown", "Below /fund/ Shown", "Fixed Shown"]),
  );
});

test("the inspector shows the latest requests, with what each one ran", async () => {
  const agent = start();
  await agent.get("/flaky");
  await agent.get("/nowhere");
  await agent.get("/page?q=<b>", { as: "htmx4", target: "a", headers: { Role: "member" } });
  const requests = (await agent.get("/_waymark")).findAll("#requests details");
  expect(requests.map(({ text }) => text.replace(/[\d.]+ ms/g, "…").replace(/\s+/g, " "))).toEqual([
    expect.stringMatching(/^200 · … ?GET \/fund\/page\?q=.*guard signed in ?… ?loader a ?… ?render a ?…$/),
    expect.stringMatching(/^403 · … ?GET \/fund\/flaky ?guard flaky failed ?…$/),
  ]);
});

test("a policy that blocks Waymark's scripts gets advice, once", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const agent = start();
  for (const query of ["", "?policy=script-src 'self'", "?policy=default-src 'none'", ""])
    await agent.get(`/page${query}`, { headers: { Role: "member" } });
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/policy=script-src.*contentSecurityPolicy: false/)],
  ]);
});
