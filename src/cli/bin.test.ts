import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { marked, places, waymark } from "../../test/command-line.ts";
import { scratchApp } from "../../test/scratch-app.ts";
import { serve } from "../../test/serve.ts";

const plainApp = (files, scripts = {}) =>
  scratchApp({ "package.json": JSON.stringify({ scripts }), ...files });

const IMPORTS = `import Koa from "koa"; import Router from "@koa/router"; import { anyone, createRouter, guard, waymark } from "../../../src/index.ts";`;
const REQUIRES = `const Koa = require("koa"), { Router } = require("@koa/router"), { anyone, guard, waymark } = require("../../../src/index.ts");`;
const ROUTES = `const staff = guard("staff", () => true);
const router = new Router().get("home", "/", anyone, (ctx) => {}).use(staff);
router.get("members.new", "/members/new", (ctx) => {});
router.all("/members/:id", (ctx, next) => next());
router.get("members.show", "/members/:id", (ctx) => {});
console.log("Starting");
setInterval(() => {}, 1000);
const start = () => new Koa().use(waymark({ routers: [router], base: "/fund" })).listen(process.env.PORT, "127.0.0.1");`;

describe("the command", () => {
  test("has help and a version", async () => {
    expect(await waymark("--help")).toMatchObject({ code: 0, out: expect.stringContaining("check") });
    expect(await waymark("routes -h")).toMatchObject({ code: 0, out: expect.stringContaining("--json") });
    expect((await waymark("--version")).out).toBe(`${manifest.version}\n`);
  });

  test.each([
    ["rutes", 'Did you mean "routes"?'],
    ["check --jsno", "Unknown option '--jsno'. See: waymark check --help"],
    ["check --entry nope.js", 'There is no file "nope.js"'],
    ["dev --port 80a", '"80a" is no port'],
    ["dev --env .nope", 'There is no file ".nope"'],
    ["routes", "Name the module that starts it"],
  ])("refuses %s", async (args, message) => {
    const result = await waymark(args, { cwd: plainApp({}) });
    expect(result).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
  });

  test("says what to run in place of dev, for an app without Vite", async () => {
    const result = await waymark("dev", { cwd: plainApp({ "app.mjs": "" }) });
    expect(result).toMatchObject({ code: 2, err: expect.stringContaining("node --watch app.mjs") });
  });

  test("says which Node it needs", async () => {
    const older = 'Object.defineProperty(process.versions, "node", { value: "20.19.0" })';
    const result = await waymark("check", { node: ["--import", `data:text/javascript,${older}`] });
    expect(result).toMatchObject({
      code: 2,
      err: '"waymark check" needs Node 22 or later, but this is Node 20.19.0.\n',
    });
  });

  test.each([
    ['throw new Error("No database")', "No database"],
    ['console.error("SECRET is missing"); process.exit(0)', "SECRET is missing"],
    ["", "never called waymark()"],
  ])("shows why an app does not load: %s", async (source, message) => {
    const result = await waymark("check", { cwd: plainApp({ "app.mjs": source }) });
    expect(result).toEqual({ code: 2, out: "", err: expect.stringContaining(message) });
  });
});

describe("routes", () => {
  test.each([
    [
      "server.mjs",
      `${IMPORTS}\n${ROUTES}\nawait new Promise((resolve) => start().on("listening", resolve));`,
    ],
    ["index.js", `${REQUIRES}\n${ROUTES}\nif (require.main === module) start();`],
    ["web.mjs", `${IMPORTS}\n${ROUTES}\nif (import.meta.main) setImmediate(start);`],
  ])("reads a plain app in %s, whose port is taken", async (name, source) => {
    const { server } = await serve([]);
    const cwd = plainApp({ [name]: source }, { start: "node --env-file=.env web.mjs" });
    const { out, code } = await waymark("routes", { cwd, env: { PORT: server.address().port } });
    expect([code, ...out.split("\n")]).toEqual([
      0,
      "METHOD  PATH          NAME          GUARDS",
      "GET     /             home          anyone",
      "GET     /members/new  members.new   staff",
      "ALL     /members/:id  -             staff",
      "GET     /members/:id  members.show  staff",
      "",
    ]);
  });

  test("filters, and says which route takes a URL", async () => {
    const cwd = plainApp({ "app.mjs": `${IMPORTS}\n${ROUTES}\nstart();` });
    const json = async (args) => JSON.parse((await waymark(`routes ${args} --json`, { cwd })).out);
    expect(await json("STAFF show")).toEqual([
      {
        methods: ["GET"],
        path: "/members/:id",
        name: "members.show",
        guards: ["staff"],
        file: "app.mjs",
        line: 6,
      },
    ]);
    expect(await json("get /members/new")).toMatchObject([
      { name: "members.new", shadows: ["ALL /members/:id", 'GET /members/:id ("members.show")'] },
    ]);
    expect((await waymark("routes https://example.org/fund/members/Zoë?tab=1 -m GET", { cwd })).out).toBe(
      `GET /members/:id
  name        members.show
  guards      staff
  params      id = "Zoë"
  declared    app.mjs:6
  runs first  ALL /members/:id
`,
    );
    expect(await waymark("routes /nowhere", { cwd })).toEqual({
      code: 1,
      out: "",
      err: "No route takes /nowhere.\n",
    });
    expect(await waymark("check", { cwd })).toMatchObject({
      code: 0,
      out: "0 problems in 4 routes and 0 templates.\n",
    });
  });
});

describe("check", () => {
  test("reports every mistake of a plain app at once, each with its line", async () => {
    const files = {
      "app.mjs": `${IMPORTS}
const child = new Router().get("open", "/open", (ctx) => {}); // ! unguarded-route
const router = createRouter()
  .get("bare", "/bare", (ctx) => {}) // ! unguarded-route
  .get("last", "/last", (ctx) => {}, anyone) // ! misplaced-guard
  .nest(child, "/child")
  .use(anyone)
  .get("member", "/members/:id", (ctx) => ctx.view("members/shw")) // ! unknown-view
  .get("member", "/other", (ctx) => ctx.view("members/show")) // ! duplicate-name
  .get("new", "/members/new", (ctx) => {}) // ! unreachable-route
  .post("add", "/members/new", (ctx) => ctx.view("redirect:nowhere")) // ! unknown-route
  .get("partly", "/members{/:id}", (ctx) => {})
  .get("files", "/members/*path", (ctx) => {})
  .get("accent", "/über", (ctx) => {}); // ! unreachable-route
child.get("late", "/late", anyone, (ctx) => {}); // ! unreachable-route
const old = new Router().get("/twice", (ctx) => {});
old.get("/twice", (ctx) => {}); // ! unreachable-route
// ctx.view("in a comment")
const parts = () => [fragment("paging", "members/show"), fragment("list", "members/show", {}, { with: ["paging",
  "pagign"] })]; // ! unknown-fragment
const greet = (ctx) => [ctx.t("hello"), ctx.t("helo", {}, "Hello"), db.find({ with: ["posts"] }),
  ctx.t("hallo", { name: "Ada" })]; // ! unknown-message
new Koa().use(waymark({
  routers: [router, old],
  unchecked: [old],
  messages: { en: { hello: "Hello" } },
  views: [{ prefix: "views/", suffix: ".txt", engine: () => "" }],
  declaredViews: ["members/show", "gone"], // ! unknown-view
  menu: [
    { caption: "A", to: "membr" }, // ! unknown-route
    { caption: "B", name: "more", entries: [
      { caption: "C", to: "member" }, // ! missing-param
    ] },
    { caption: "D", name: "more", entries: [] }, // ! invalid-menu
  ],
}));`,
    };
    const cwd = plainApp({ ...files, "views/members/show.txt": "" });
    const { code, out } = await waymark("check --json", { cwd });
    expect(places(out)).toEqual(marked(files));
    expect(code).toBe(1);
    expect((await waymark("check", { cwd })).out).toContain(
      'app.mjs:10  unreachable-route\n  GET /members/new ("new") can never be reached: its requests go to GET /members/:id ("member").',
    );
  });

  test("reads a Vite app in a subfolder, with its templates", { timeout: 120_000 }, async () => {
    const server = readFileSync("test/fixtures/dev/server.ts", "utf8");
    const files = {
      "server.ts": server.replace(/"\/members", staff,(.*)/, '"/members",$1 // ! unguarded-route'),
      "views/links.marko": `<a href="/members">A</a> <!-- ! hard-coded-url -->
<a href=\`/members/\${input.id}\`>B</a> <!-- ! hard-coded-url -->
<form action="members/" + input.id/> <!-- ! hard-coded-url -->
<p hx-get=(input.id ? "/broken" : input.url)/> <!-- ! hard-coded-url -->
<const/url="/members?letter=A"/> <!-- ! hard-coded-url -->
<way-link to="membrs">C</way-link> <!-- ! unknown-route -->
<way-link to="members">D</way-link>
<a href="https://example.org/">E</a><a href="#top">F</a><a href="?page=2">G</a><a href="mailto:a@example.org">H</a>
<a href=\`\${input.url}/x\`>href="/members"</a><img src="./logo.png"><!-- <a href="/members"> -->
<!-- waymark-ignore -->
<a href="/blog">I</a>`,
      "views/unclosed.marko": "<p>\n</div> <!-- ! invalid-template -->",
    };
    const folder = scratchApp(files, "dev");
    const { out, err } = await waymark(`check --json -e ${basename(folder)}`, { cwd: dirname(folder) });
    expect(err).toBe("");
    expect(places(out)).toEqual(marked(files).map((place) => `${basename(folder)}/${place}`));
    expect((await waymark("routes /help", { cwd: folder })).out).toContain("name      help");
  });

  test("says why an app does not start", { timeout: 120_000 }, async () => {
    const server = readFileSync("test/fixtures/dev/server.ts", "utf8").replace("{ guards:", "{ guard:");
    const { code, err } = await waymark("check", { cwd: scratchApp({ "server.ts": server }, "dev") });
    expect(code).toBe(2);
    expect(err).toContain('fileRoutes() has no option "guard". Did you mean "guards"?');
  });
});
