import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { MARKO_RUN, OUTSIDE_TESTS, startDev, WAYMARK } from "../dev-app.ts";
import { ask, keepAsking } from "./dev-requests.ts";
import { PATIENTLY } from "./stage.ts";

test("marko-run dev restarts once for an edit, and fails no request", { timeout: 240_000 }, async () => {
  const { cwd, server } = await startDev(MARKO_RUN);
  const workers = () => [...server.output().matchAll(/in process (\d+)/g)].map(([, pid]) => pid);
  const { answers, stop } = keepAsking(`${server.url}/help`);
  const help = join(cwd, "routes/help/+page.marko");

  await expect.poll(() => answers.size, PATIENTLY).toBe(1);
  expect(await (await fetch(`${server.url}/runs`)).json()).toEqual({ memory: 1 });
  // The command has a Vite server of its own, for the same app.
  await promisify(execFile)(process.execPath, [WAYMARK, "routes"], {
    cwd,
    env: { ...process.env, ...OUTSIDE_TESTS },
  });
  for (const heading of ["One", "Two"]) {
    writeFileSync(help, `<h1>${heading}</h1>`);
    await expect.poll(() => [...answers], PATIENTLY).toContain(`200 ${heading}`);
  }
  await stop();

  expect([...answers], server.output()).toEqual(["200 Help", "200 One", "200 Two"]);
  expect(workers()).toHaveLength(3);
  // The command has ended, so what it generated is gone.
  const owners = readdirSync(join(cwd, "dist/.dev")).map((name) => name.split("-")[0]);
  expect(workers()).toEqual(expect.arrayContaining(owners));
});

test.for([
  ["marko-run", MARKO_RUN],
  ["waymark", WAYMARK],
])(
  "%s dev follows a new page, a new layout and a removed page",
  { timeout: 240_000 },
  async ([, command]) => {
    const { cwd, server } = await startDev(command);
    const news = () => expect.poll(() => ask(`${server.url}/news`), PATIENTLY);

    await news().toBe("404 Not Found");
    mkdirSync(join(cwd, "routes/news"));
    writeFileSync(join(cwd, "routes/news/+page.marko"), "<h1>News</h1>");
    await news().toBe("200 News");
    writeFileSync(join(cwd, "routes/+layout.marko"), "<h1>Framed</h1><${input.content}/>");
    await news().toBe("200 Framed");
    rmSync(join(cwd, "routes/news"), { recursive: true });
    await news().toBe("404 Not Found");
  },
);
