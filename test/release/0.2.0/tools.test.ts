import { execFile } from "node:child_process";
import { globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createAgent } from "koa-waymark/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { buildApp, OUTSIDE_TESTS, WAYMARK } from "../../dev-app.ts";
import { startServer } from "../../processes.ts";
import { scratchApp } from "../../scratch-app.ts";
import { freePort } from "../../services.ts";
import { typeCheck, writeProject } from "../../type-check.ts";

const PROGRAM = join(import.meta.dirname, "program");
const SLOW = { timeout: 240_000 };

const names = globSync("**/*.{ts,marko}", { cwd: PROGRAM, exclude: ["node_modules"] });
const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(PROGRAM, name), "utf8")]));

/** A copy of the program with further files. It lies as deep as the program, whose Vite config has relative imports. */
function copyOfProgram(more = {}) {
  const all = Object.entries({ ...files, ...more }).map(([name, text]) => [`program/${name}`, text]);
  return join(scratchApp(Object.fromEntries(all)), "program");
}

function check(cwd, ...flags) {
  const options = { cwd, env: { ...process.env, ...OUTSIDE_TESTS, PORT: "0" } };
  return new Promise((done) =>
    execFile(process.execPath, [WAYMARK, "check", "--json", ...flags], options, (error, stdout, stderr) =>
      done({ exitCode: error?.code ?? 0, problems: stdout ? JSON.parse(stdout) : undefined, stderr }),
    ),
  );
}

test("the program type-checks, with its templates and tests", SLOW, async () => {
  const { "vite.config.ts": _, ...sources } = files;
  const { folder, remove } = writeProject(sources);
  onTestFinished(remove);
  expect(await typeCheck(folder)).toBe("");
});

test("the program builds, and serves its pages, their script and a mail without one", SLOW, async () => {
  const cwd = copyOfProgram();
  await buildApp(cwd);
  const server = await startServer(process.execPath, ["dist/index.mjs"], { cwd, env: OUTSIDE_TESTS });
  onTestFinished(() => server.stop());

  const agent = createAgent(server.url);
  const page = await agent.get("/tools");
  expect(page.find("#total").text).toBe("3 tools");
  const script = await agent.get(page.find("script[src]").attributes.src);
  expect(script.headers.get("Content-Type")).toContain("javascript");
  const mail = await agent.get("/reminder");
  expect([mail.find("h1").text, mail.has("script")]).toEqual(["Hallo Ada", false]);
});

const DOUBTFUL = {
  "views/edit-form.marko": files["views/edit-form.marko"].replace(
    /<way-input .*/,
    "<fieldset disabled>$&</fieldset>",
  ),
};

test("`waymark check` finds no problem in the program, and a warning does not fail it", SLOW, async () => {
  expect(await check(copyOfProgram(DOUBTFUL))).toEqual({
    exitCode: 0,
    problems: [],
    stderr: expect.stringContaining("disabled-fieldset"),
  });
});

test("`waymark check --strict` finds each new kind of mistake, and counts warnings", SLOW, async () => {
  const edit = (name, from, to) => ({ [name]: files[name].replace(from, to) });
  const cwd = copyOfProgram({
    ...DOUBTFUL,
    ...edit("views/loan-page.marko", 'name="purpose"', 'name="purpos"'),
    ...edit("views/tools-page.marko", 'for="tools"', 'for="tols"'),
    ...edit("views/tool-row.marko", 'to="tools.edit"', 'to="office.key"'),
    ...edit("views/board-page.marko", /<way-fragment name="notice"\/>/, "<if=$global.state.user>$&</if>"),
  });
  const { exitCode, problems } = await check(cwd, "--strict");
  expect(exitCode).toBe(1);
  expect(problems.map(({ code }) => code)).toEqual(
    expect.arrayContaining([
      "unknown-field",
      "unknown-fragment",
      "wrong-method",
      "conditional-slot",
      "disabled-fieldset",
    ]),
  );
});

test("`waymark dev` takes its flags, and shows an edited template without a restart", SLOW, async () => {
  const cwd = copyOfProgram({ "shed.env": "NOTICE=Painting\n" });
  const port = await freePort();
  const flags = ["--config", "vite.config.ts", "--port", `${port}`, "--env", "shed.env", "--inspect"];
  const server = await startServer(process.execPath, [WAYMARK, "dev", "server.ts", ...flags], {
    cwd,
    env: { ...OUTSIDE_TESTS, PORT: undefined },
    failsOn: /app is not running/,
  });
  onTestFinished(() => server.stop());
  // Node says the second if the debugger's port is taken.
  expect(server.output()).toMatch(/Debugger listening|Starting inspector/);

  const agent = createAgent(`http://127.0.0.1:${port}`, { timeout: 120_000 });
  expect((await agent.get("/board")).find("#notice").text).toBe("Painting");
  await agent.post("/tools", {}, { follow: false });
  writeFileSync(join(cwd, "views/line.marko"), files["views/line.marko"].replace("<p>", "<p>Now "));
  const total = async () => (await agent.get("/tools", { as: "htmx4", target: "total" })).text;
  await vi.waitFor(async () => expect(await total()).toBe("Now 4 tools"), {
    timeout: 120_000,
    interval: 250,
  });
});
