import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { scratchApp } from "../../test/scratch-app.ts";
import { askApp } from "./ask-app.ts";
import { findApp } from "./find-app.ts";
import { Patience } from "./patience.ts";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

const STEPS = [1, 2, 3, 4, 5, 6];
const step = (n) => `import { existsSync, writeFileSync } from "node:fs";
writeFileSync(import.meta.dirname + "/begun-${n}", "");
while (!existsSync(import.meta.dirname + "/go-${n}")) await new Promise((resolve) => setTimeout(resolve, 10));`;

function slowApp(fixture) {
  const root = scratchApp(
    {
      "package.json": '{ "type": "module" }',
      ...Object.fromEntries(STEPS.map((n) => [`step-${n}.mjs`, step(n)])),
      "slow.mjs": `import { waymark } from "../../../src/index.ts";
${STEPS.map((n) => `await import("./step-${n}.mjs");`).join("\n")}
waymark({ routers: [] });`,
    },
    fixture,
  );
  const answer = askApp(findApp({ entry: join(root, "slow.mjs") }), "list").catch((error) => error.message);
  const reached = async (n) => {
    while (!existsSync(join(root, `begun-${n}`))) await pause(10);
  };
  return { answer, reached, finish: (n) => writeFileSync(join(root, `go-${n}`), "") };
}

test.for([
  ["Node", undefined],
  ["Vite", "dev"],
])("an app may take minutes while %s loads its modules", { timeout: 120_000 }, async ([, fixture]) => {
  const { answer, reached, finish } = slowApp(fixture);
  for (const n of STEPS) {
    await Promise.race([reached(n), answer]);
    vi.advanceTimersByTime(25_000);
    finish(n);
  }
  expect(await answer).toEqual([]);
});

test("an app that is stuck is given up", async () => {
  const { answer, reached } = slowApp();
  await reached(1);
  vi.advanceTimersByTime(60_000);
  expect(await answer).toContain("slow.mjs has loaded no module for 60 seconds");
});

test("what an app prints counts for three minutes", async () => {
  const patience = new Patience();
  const printing = async () => {
    for (let seconds = 0; seconds < 300; seconds += 30) {
      patience.printed();
      await vi.advanceTimersByTimeAsync(30_000);
    }
  };
  expect(await Promise.race([patience.lost, printing()])).toContain("180 seconds");
  patience.end();
});
