import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { createAgent } from "koa-waymark/testing";
import { expect, test, vi } from "vitest";
import { buildApp, startDev, WAYMARK } from "../dev-app.ts";
import { ask, keepAsking } from "./dev-requests.ts";
import { PATIENTLY } from "./stage.ts";

const timeout = 300_000;

async function start() {
  const { cwd, server } = await startDev(WAYMARK);
  const agent = createAgent(server.url, { timeout: 60_000 });
  const read = async (path) => (await agent.get(path)).body;
  const write = (file, text) => writeFileSync(join(cwd, file), text);
  return {
    cwd,
    server,
    agent,
    read,
    write,
    edit: (file, from, to) => write(file, readFileSync(join(cwd, file), "utf8").replace(from, to)),
    shows: (path, text) => expect.poll(() => read(path), PATIENTLY).toContain(text),
    /** All that a browser loads for a page, through the imports of its scripts. */
    async assetsOf(path) {
      const named = (await read(path)).matchAll(/"(\/[^"]*\.marko)"/g);
      const urls = new Set([...named].map(([, url]) => url));
      let all = "";
      for (const url of urls) {
        const response = await fetch(server.url + url);
        expect(response.status, url).toBe(200);
        const code = await response.text();
        for (const [, next] of code.matchAll(/^import .*?"(\/[^"]*\.marko[^"]*)"/gm)) urls.add(next);
        all += code;
      }
      return all;
    },
  };
}

test("waymark dev swaps templates into the running app", { timeout }, async () => {
  const { cwd, read, write, edit, shows, assetsOf } = await start();
  const pid = (await read("/count")).replace("1 in ", "");
  expect(JSON.parse(await read("/runs"))).toEqual({ memory: 1 });
  expect(await assetsOf("/page")).toContain("teal");

  // A tag shows in every template above it, however that is rendered.
  edit("more/tags/my-card.marko", "Card", "Edited");
  await shows("/card", "<h1>Edited</h1>");
  const mail = await read("/mail");
  expect(mail).toContain("<h1>Edited</h1>");
  expect(mail).not.toMatch(/<script|<link|vite/i);
  edit("more/tags/my-card.marko", "Edited", "Again");
  await shows("/card", "<h1>Again</h1>");
  expect(await read("/page")).toContain("<h1>Again</h1>");
  expect(await read("/direct")).toContain("<h1>Again</h1>");
  edit("more/tags/my-card.marko", /Again(.*)teal/s, "Direct$1plum");
  await shows("/card", "<h1>Direct</h1>");
  expect(await read("/direct")).toContain("<h1>Direct</h1>");
  expect(await assetsOf("/page")).toContain("plum");

  // A formatter saves a file again just after the editor has.
  const card = readFileSync(join(cwd, "more/tags/my-card.marko"), "utf8");
  for (const gap of [20, 25, 30, 35, 40, 45]) {
    write("more/tags/my-card.marko", card.replace("Direct", "Unformatted"));
    await setTimeout(gap);
    write("more/tags/my-card.marko", card.replace("Direct", `After ${gap}`));
    await shows("/card", `<h1>After ${gap}</h1>`);
  }

  // A page that was static gets its script.
  expect(await assetsOf("/")).not.toContain("was clicked");
  edit("views/home.marko", "<h1>", '<h1 onClick() { alert("was clicked") }>Click. ');
  await shows("/", "Click. ");
  expect(await assetsOf("/")).toContain("was clicked");

  // The file that mends an error need not be the one that has it.
  edit("more/page.marko", "<my-card/>", "<my-note/>");
  await shows("/page", "Unable to find entry point");
  write("more/tags/my-note.marko", "<h1>Note</h1>");
  await shows("/page", "<h1>Note</h1>");

  for (const file of ["later.ts", "later.css", "later.svg"]) {
    edit("more/tags/my-note.marko", "<h1>", `import "./${file}";\n<h1>`);
    await shows("/page", "500 for GET /page");
    write(`more/tags/${file}`, "");
    await shows("/page", "<h1>Note</h1>");
  }

  expect(await read("/card?empty")).not.toContain("Filled");
  write("more/empty.marko", "<p>Filled</p>");
  await shows("/card?empty", "Filled");

  // A build removes no file that the dev server needs.
  await buildApp(cwd);
  write("routes/help/+page.marko", '<h1 onClick() { alert("needs help") }>Helped</h1>');
  await shows("/help", "Helped");
  expect(await assetsOf("/help")).toContain("needs help");

  expect(await read("/count")).toBe(`2 in ${pid}`);
});

test("waymark dev restarts the app for other code, and fails no request", { timeout }, async () => {
  const { server, agent, read, write, edit, shows } = await start();
  const pidNow = async () => Number((await read("/count")).split(" ").at(-1));
  const hasEnded = (pid) => vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow("ESRCH"), PATIENTLY);
  const first = await pidNow();

  const { answers, stop } = keepAsking(`${server.url}/runs`);
  await expect.poll(() => answers.size, PATIENTLY).toBe(1);
  edit("more/routes.ts", "ctx.body = runs", 'ctx.body = "edited"');
  await expect.poll(() => answers.size, PATIENTLY).toBe(2);
  await stop();
  expect([...answers]).toEqual(['200 {"memory":1}', "200 edited"]);
  await hasEnded(first);

  edit("more/routes.ts", 'ctx.body = "edited"', 'console.log("looping"); for (;;);');
  await expect.poll(server.output, PATIENTLY).toMatch(/restarted[^]*restarted/);
  const looping = await pidNow();
  void fetch(`${server.url}/runs`).catch(() => {});
  await expect.poll(server.output, PATIENTLY).toContain("looping");
  edit("more/routes.ts", "for (;;);", "");
  await hasEnded(looping);

  // The port stays open while the app cannot start, and says why.
  edit("more/memory.ts", "runs.memory++;", 'throw new Error("No database");');
  await shows("/", "No database");
  expect((await agent.get("/")).find("figcaption").text).toBe("more/memory.ts:6");
  edit("more/memory.ts", /throw .*/, 'import "./later.ts";');
  await shows("/", "later.ts");
  write("more/later.ts", "");
  await shows("/", "Welcome");

  write("routes/help/+handler.ts", 'export const POST = () => new Response("Posted");');
  await expect.poll(async () => (await agent.post("/help")).body, PATIENTLY).toBe("Posted");
  edit("routes/help/+handler.ts", "POST", "PUT");
  await expect.poll(async () => (await agent.request("PUT", "/help")).body, PATIENTLY).toBe("Posted");

  edit("vite.config.ts", "cacheDir", 'define: { GREETING: "7" }, cacheDir');
  edit("views/home.marko", "Welcome", "Number ${globalThis.GREETING ?? GREETING}");
  await shows("/", "Number 7");

  process.kill(await pidNow(), "SIGKILL");
  await expect.poll(server.output, PATIENTLY).toContain("The app is not running");
  edit("views/home.marko", "Number", "Back at");
  await expect.poll(() => ask(server.url).catch(String), PATIENTLY).toBe("200 Back at 7");

  const last = await pidNow();
  process.kill(server.pid, "SIGTERM");
  expect((await server.exited)[0]).toBe(0);
  await hasEnded(last);
});
