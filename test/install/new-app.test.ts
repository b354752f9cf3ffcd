import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crawl } from "koa-waymark/testing";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startServer } from "../processes.ts";
import { withoutServices } from "../services.ts";
import { commitCheckout, packCheckout } from "./checkout.ts";
import { follow, sectionsOf } from "./follow.ts";
import { attempt, emptyFolder, run, serveScript } from "./user-shell.ts";

const timeout = 600_000;
/** A version that also runs on Node 20, which the system may have. */
const PNPM = "npx --yes pnpm@10.34.9 --config.confirm-modules-purge=false";

describe.skipIf(withoutServices)("a new app from the tarball", { timeout }, () => {
  const app = installedApp(packCheckout);

  test("passes its own tests, without a warning", async () => {
    const output = await run("npm test", app);
    expect(output).toContain("5 passed");
    expect(output).not.toMatch(/warn|missing|not exist/i);
  });

  test("follows an edit under npm run dev, and keeps its notes", () => followEdit(app));

  test("crawls a page whose script is imported with ?url, and finds one that is spelt out", async () => {
    const [layout, script] = [join(app, "src/tags/app-page/index.marko"), "htmx.org/dist/htmx.js?url"];
    const tags = `<html-script src=htmx/><html-script src="/src/menu.ts"/></head>`;
    edit(
      layout,
      /^.*$/s,
      `import htmx from "${script}";\n${readFileSync(layout, "utf8").replace("</head>", tags)}`,
    );
    const { output } = await attempt("npx vitest run -t dead", app);
    expect(output).toMatch(/dead or forbidden:\n.*\/src\/menu\.ts/);
    expect(output).not.toContain("htmx.js");
  });

  test.each(Object.entries(sectionsOf("docs/tutorial.md")).slice(1))("follows the tutorial: %s", (_, text) =>
    follow(text, app),
  );

  test("runs as deployed", () => deploy(app, "npm prune --omit=dev"));
});

describe.skipIf(withoutServices)("a new app from a git URL, installed with pnpm", { timeout }, () => {
  const app = installedApp(commitCheckout, PNPM);

  test("passes its own tests", async () => {
    expect(await run(`${PNPM} test`, app)).toContain("5 passed");
  });

  test("follows an edit under npm run dev", () => followEdit(app));

  test("runs as deployed", () => deploy(app, `${PNPM} prune --prod`));
});

async function followEdit(app) {
  const agent = await serveScript("dev", app);
  const heading = () =>
    expect.poll(async () => (await agent.get("/notes")).find("h1").text, { timeout: 120_000, interval: 250 });
  expect((await agent.get("/_waymark")).find("#menu").text).toContain('the guard "signed in" refuses');
  const notes = await (await agent.get("/sign-in")).submit("#sign-in", { name: "Ada" });
  await notes.submit("#note", { text: "Buy ink" });
  await heading().toBe("My notes");
  edit(join(app, "src/notes/notes-page.marko"), "My notes", "Edited");
  await heading().toBe("Edited");
  expect((await agent.get("/notes")).find("#notes").text).toBe("Buy ink");
}

/** As the app's README says. It removes packages, so it is the last test of an app. */
async function deploy(app, prune) {
  await run(`npm run build && ${prune}`, app);
  expect(existsSync(join(app, "node_modules/@marko/type-check"))).toBe(false);
  rmSync(join(app, "src"), { recursive: true });
  const env = { NODE_ENV: "production", SECRET: "a test's secret" };
  const server = await startServer(process.execPath, ["dist/index.mjs"], { cwd: app, env });
  onTestFinished(() => server.stop());
  const { table } = await crawl(server.url);
  expect(table["/about"]).toEqual({ visitor: 200 });
}

/** Makes an app with a Waymark from one source, and declares the tests that hold for every source. */
function installedApp(publish, manager = "npm") {
  const home = emptyFolder();
  const app = join(home, "Moved App");

  beforeAll(async () => {
    const [source, tool] = [join(home, "source"), join(home, "tool")];
    mkdirSync(tool);
    writeFileSync(join(tool, "package.json"), "{}");
    await run(`npm install "${await publish(source)}" && npx waymark new "../My App"`, tool);
    // The app must need nothing that made it, and not its first place.
    for (const folder of [source, tool]) rmSync(folder, { recursive: true });
    renameSync(join(home, "My App"), app);
    await run(`${manager} install`, app);
  }, timeout);

  test("serves a menu, a link, a fragment and its assets on PORT", async () => {
    const agent = await serveScript("start", app);
    const menu = (page) => page.findAll("nav a").map((link) => link.text);
    const home = await agent.get("/");
    expect(menu(home)).toEqual(["Home", "About", "Sign in"]);
    expect((await home.click("nav a[href=/about]")).find("h1").text).toBe("About");

    const notes = await (await home.click("main a")).submit("#sign-in", { name: "Zoë" });
    expect(menu(notes)).toEqual(["Home", "My notes", "About"]);
    await notes.submit("#note", { text: "Buy ink" });
    expect((await agent.get("/notes", { as: "htmx4", target: "notes" })).text).toBe("Buy ink");

    const files = home
      .findAll("script[src], link[href^=/]")
      .map(({ attributes }) => attributes.src ?? attributes.href);
    const assets = (await Promise.all(files.map((url) => agent.get(url)))).map(({ body }) => body).join();
    // The first comes with <way-head>.
    for (const part of ["Waymark-Nonce", "htmx", ".way-menu"]) expect(assets.includes(part), part).toBe(true);
  });

  test("fails the type check for a misspelt route name, wherever it stands", async () => {
    edit(join(app, "src/home-page.marko"), 'to="notes.list"', 'to="notes.lst"');
    edit(join(app, "src/error-page.marko"), "${input.status}", '${$global.links.to("hme")}');
    edit(join(app, "src/account/routes.ts"), '"home"', '"hoem"');
    const { code, output } = await attempt("npx mtc --display condensed", app);
    expect(code).not.toBe(0);
    for (const name of ["notes.lst", "hme", "hoem"]) expect(output).toContain(`'"${name}"'`);
    expect(output.match(/ - error /g)).toHaveLength(3);
  });

  return app;
}

/** Changes a file until the test ends. */
function edit(path, from, to) {
  const text = readFileSync(path, "utf8");
  writeFileSync(
    path,
    text.replace(from, () => to),
  );
  onTestFinished(() => writeFileSync(path, text));
}
