import { execFile } from "node:child_process";
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { createAgent } from "koa-waymark/testing";
import { expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { MARKO_RUN, OUTSIDE_TESTS } from "../dev-app.ts";
import { startServer } from "../processes.ts";
import { scratchApp } from "../scratch-app.ts";
import { typeCheck, writeProject } from "../type-check.ts";

const BIN = join(import.meta.dirname, "../../src/cli/bin.ts");
const PROGRAM = join(import.meta.dirname, "program");
const SLOW = { timeout: 240_000 };

const names = globSync("**/*.{ts,marko,json,mustache}", { cwd: PROGRAM, exclude: ["node_modules"] });
const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(PROGRAM, name), "utf8")]));

async function run(cwd, ...args) {
  const env = { ...process.env, ...OUTSIDE_TESTS, PORT: "0", REDIS_URL: "" };
  return (await promisify(execFile)(process.execPath, args, { cwd, env })).stdout;
}

test("the package has its entries and its command", () => {
  const entries = [
    ".",
    "./run",
    "./vite",
    "./redis",
    "./testing",
    "./browser",
    "./marko.json",
    "./package.json",
  ];
  expect(Object.keys(manifest.exports)).toEqual(expect.arrayContaining(entries));
  expect(manifest.bin).toHaveProperty("waymark");
});

test("the program type-checks, with its templates and tests", SLOW, async () => {
  const { "vite.config.ts": _, ...sources } = files;
  const { folder, remove } = writeProject(sources);
  onTestFinished(remove);
  expect(await typeCheck(folder)).toBe("");
});

test("the program builds, and serves its pages and their script", SLOW, async () => {
  const cwd = scratchApp(files);
  await run(cwd, MARKO_RUN, "build", "server.ts");
  const server = await startServer(process.execPath, ["dist/index.mjs"], {
    cwd,
    env: { ...OUTSIDE_TESTS, REDIS_URL: "" },
  });
  onTestFinished(() => server.stop());

  const agent = createAgent(server.url);
  expect((await agent.get("/club/help")).find("h1").text).toBe("HELP");
  const script = await agent.get((await agent.get("/club/")).find("script[src]").attributes.src);
  expect([script.status, script.headers.get("Content-Type")]).toEqual([
    200,
    expect.stringContaining("javascript"),
  ]);
});

test("`waymark check` finds nothing in the program, and `waymark routes` lists it", SLOW, async () => {
  const cwd = scratchApp(files);
  const flags = ["--entry", "server.ts", "--config", "vite.config.ts", "--json"];
  expect(JSON.parse(await run(cwd, BIN, "check", ...flags))).toEqual([]);
  expect(JSON.parse(await run(cwd, BIN, "routes", "minutes", "--method", "GET", ...flags))).toMatchObject([
    { path: "/minutes", name: "minutes", guards: ["signed in", "chair"] },
  ]);
});
