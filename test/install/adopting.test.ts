// Follows docs/adopting.md in order, in an app that has never heard of Waymark.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { withoutServices } from "../services.ts";
import { packCheckout } from "./checkout.ts";
import { follow, sectionsOf } from "./follow.ts";
import { attempt, emptyFolder, run, serveScript } from "./user-shell.ts";

const timeout = 600_000;
const page = sectionsOf("docs/adopting.md");
const asStaff = { headers: { "Example-Role": "staff" } };

describe.skipIf(withoutServices)("an existing JavaScript app", { timeout }, () => {
  const home = emptyFolder();
  const app = join(home, "app");

  async function serveAfter(heading) {
    await follow(page[heading], app);
    return serveScript("start", app);
  }

  beforeAll(async () => {
    await packCheckout(join(home, "waymark"));
    mkdirSync(app);
    // Its path-to-regexp is not the version that Waymark needs.
    const dependencies = { "path-to-regexp": "^6.3.0" };
    writeFileSync(
      join(app, "package.json"),
      JSON.stringify({ type: "module", scripts: { start: "node server.js" }, dependencies }),
    );
    // The oldest that Waymark supports.
    await run("npm install koa@2.16 @koa/router@15.7 node@22.12", app);
    await follow(page["Adopting Waymark"] + page.Install, app);
  }, timeout);

  test("gets no Vite with Waymark, and can require it", async () => {
    expect(
      ["vite", "@marko/run", "redis"].filter((name) => existsSync(join(app, "node_modules", name))),
    ).toEqual([]);
    expect(
      await run(`node_modules/.bin/node --no-warnings --print "require('koa-waymark').guard.name"`, app),
    ).toBe("guard\n");
  });

  test("takes the links", async () => {
    const agent = await serveAfter("Links");
    expect((await agent.get("/")).find("a").attributes.href).toBe("/members/7");
  });

  test("takes the guards for one router", async () => {
    const agent = await serveAfter("Guards, router by router");
    const start = await agent.get("/");
    expect((await start.click("a")).status).toBe(403);
    expect((await start.click("a", asStaff)).text).toBe("Member 7");
  });

  test("takes the menu's data", async () => {
    const agent = await serveAfter("Menu data");
    const links = async (options) => (await agent.get("/menu", options)).json().map(({ href }) => href);
    expect(await links()).toEqual(["/"]);
    expect(await links(asStaff)).toEqual(["/", "/members/7"]);
  });

  test("takes Marko views with one plugin call", async () => {
    const agent = await serveAfter("Marko views");
    const start = await agent.get("/", asStaff);
    expect(start.find("p").text).toBe("Your role: staff");
    expect((await start.click("nav a[href=/members/7]", asStaff)).text).toBe("Member 7");
    expect((await agent.get(start.find("script[src]").attributes.src)).status).toBe(200);
  });

  test("has a typed $global after a build, though it has no file routes", async () => {
    await run("npm install @types/koa@2.15 @marko/type-check@3", app);
    const compilerOptions = { module: "preserve", strict: true, noEmit: true };
    writeFileSync(
      join(app, "tsconfig.json"),
      JSON.stringify({ compilerOptions, include: ["server.js", "*.marko"] }),
    );
    writeFileSync(join(app, "wrong.marko"), "<p>${$global.links.prefx}</p>");
    expect(await run("npm run build", app)).not.toContain("No routes found");
    const { output } = await attempt("npx mtc --display condensed", app);
    expect(output).toContain("Did you mean 'prefix'?");
    expect(output.match(/ - error /g)).toHaveLength(1);
  });
});
