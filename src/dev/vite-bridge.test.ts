import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { createAgent } from "koa-waymark/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { startServer } from "../../test/processes.ts";
import { scratchApp } from "../../test/scratch-app.ts";
import { serve } from "../../test/serve.ts";

const MARKO_RUN = resolve("node_modules/.bin/marko-run");
const env = { NODE_ENV: undefined, VITEST: undefined };

async function start(args, options) {
  const server = await startServer(process.execPath, args, options);
  onTestFinished(() => server.stop());
  return { agent: createAgent(server.url, { timeout: 60_000 }), output: server.output };
}

test(
  "marko-run dev shows source lines and the inspector, and follows edits",
  { timeout: 240_000 },
  async () => {
    const cwd = scratchApp({}, "dev");
    // marko-run reads port 0 as "none given", so this finds a free one.
    const { server } = await serve([]);
    const { port } = server.address();
    await promisify(server.close).call(server);
    const { agent, output } = await start([MARKO_RUN, "dev", "server.ts", "--port", `${port}`], {
      cwd,
      env: { ...env, PORT: undefined },
    });
    const failure = async (url) => {
      const page = await agent.get(url);
      return [page.status, page.find("figcaption").text, page.find("mark").text];
    };

    expect(await failure("/broken")).toEqual([
      500,
      "views/broken.marko:7",
      "<p>The first is ${input.members[0].name}.</p>",
    ]);
    expect(await failure("/throws")).toEqual([500, "server.ts:17", 'throw new Error("No <such> thing");']);
    expect((await agent.get("/_waymark")).find("#menu").text).toContain('Hidden: the guard "staff" refuses');

    expect((await agent.get("/")).headers.get("Content-Security-Policy")).toContain(
      "worker-src 'self' blob:",
    );

    const home = join(cwd, "views/home.marko");
    const source = readFileSync(home, "utf8");
    const heading = () =>
      expect.poll(async () => (await agent.get("/")).find("h1").text, { timeout: 60_000, interval: 250 });
    await heading().toBe("Welcome");
    writeFileSync(home, source.replace("Welcome", "Edited"));
    await heading().toBe("Edited");
    const replaced = Number(/in process (\d+)/.exec(output())[1]);
    await vi.waitFor(() => expect(() => process.kill(replaced, 0)).toThrow("ESRCH"), { timeout: 30_000 });
    writeFileSync(home, source.replace("</h1>", "</h2>"));
    await heading().toContain('The closing "h2" tag does not match');
    expect(await failure("/")).toEqual([500, "views/home.marko:7", "<h1>Welcome</h2>"]);
    writeFileSync(home, source.replace("Welcome", "Mended"));
    await heading().toBe("Mended");
  },
);

test(
  "a production build has neither page, even with NODE_ENV=development",
  { timeout: 120_000 },
  async () => {
    const cwd = scratchApp({}, "dev");
    await promisify(execFile)(process.execPath, [MARKO_RUN, "build", "server.ts"], {
      cwd,
      env: { ...process.env, ...env },
    });
    expect(readFileSync(join(cwd, "dist/index.mjs"), "utf8").includes("/_waymark")).toBe(false);
    const { agent } = await start(["dist/index.mjs"], { cwd, env: { ...env, NODE_ENV: "development" } });
    expect((await agent.get("/")).find("h1").text).toBe("Welcome");
    expect((await agent.get("/_waymark")).status).toBe(404);
    expect(await agent.get("/broken")).toMatchObject({ status: 500, body: "Internal Server Error" });
  },
);
