import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { startServer } from "../../test/processes.ts";
import type { Comparison, Result, Samples } from "../harness/results.ts";

const ROOT = join(import.meta.dirname, "../..");
const SOURCES =
  "portal starter recipes src components package.json tsconfig.json marko.json source-aliases.ts";
const TARGETS = { template: 0.12, layout: 0.12, handler: 0.3, message: 0.3 };
/** The time between two edits, in which a person would look at the page. */
const PAUSE_MS = 3000;

interface App {
  entry: string;
  page: string;
  /** For each kind of edit: a file, a text in it, and what takes that text's place, with the new word for WORD. */
  edits: Partial<Record<keyof typeof TARGETS, [file: string, text: string, edited: string]>>;
}

const APPS: Record<string, App> = {
  portal: {
    entry: "server.ts",
    page: "/sign-in",
    edits: {
      template: ["accounts/sign-in-page.marko", "</h1>", " WORD</h1>"],
      layout: ["components/portal-page/index.marko", "</header>", "WORD</header>"],
      handler: ["accounts/sign-in-handlers.ts", ".blank(), next", '.blank(), next: "/WORD"'],
      message: ["language/en.ts", '"signIn.intro": "', '"signIn.intro": "WORD '],
    },
  },
  recipes: {
    entry: "server.ts",
    page: "/tabs",
    // A recipe's page also shows its source, read from the disk. So there the word stands in two parts.
    edits: {
      template: ["tabs/panel.marko", "</h2>", ' ${"edited-" + "template"}</h2>'],
      layout: ["site/tags/site-page/index.marko", "</header>", "WORD</header>"],
      handler: ["tabs/routes.ts", "Panel, { team }", 'Panel, { team: "edited-" + "handler" }'],
    },
  },
  starter: {
    entry: "src/server.ts",
    page: "/",
    edits: {
      template: ["src/home-page.marko", "</h1>", " WORD</h1>"],
      layout: ["src/tags/app-page/index.marko", "</header>", "WORD</header>"],
      handler: ["src/routes.ts", "ctx.view(HomePage)", 'ctx.flash("WORD") ?? ctx.view(HomePage)'],
    },
  },
};

/** Under `waymark dev`: the time from saving a file to a page that shows it, and from the command to a first page. */
export async function editLoop(isQuick: boolean): Promise<Result> {
  using checkout = copyOfSources();
  const samples: Samples = {};
  const comparisons: Comparison[] = [];
  for (const [name, app] of Object.entries(APPS)) {
    // The first round loads the demo data and fills Vite's cache, as an earlier day's work would have.
    await timeRound(join(checkout.path, name), { ...app, edits: {} });
    for (let round = 0; round < (isQuick ? 1 : 5); round++) {
      const times = await timeRound(join(checkout.path, name), app);
      for (const [kind, time] of times) (samples[`${name}: ${kind}`] ??= []).push(time);
    }
    for (const kind of Object.keys(app.edits) as (keyof typeof TARGETS)[])
      comparisons.push({ of: `${name}: ${kind}`, over: `${name}: cold start`, atMost: TARGETS[kind] });
  }
  return { unit: "milliseconds", samples, comparisons };
}

async function timeRound(cwd: string, { entry, page, edits }: App): Promise<Map<string, number>> {
  const env = {
    NODE_ENV: undefined,
    DATA_DIR: "data",
    DATABASE_URL: "",
    REDIS_URL: "",
    BASE_PATH: "",
    HOST: "",
  };
  let began = performance.now();
  const args = ["../src/cli/bin.ts", "dev", entry];
  const server = await startServer(process.execPath, args, { cwd, env, failsOn: /app is not running/ });
  const stop = (): void => void server.stop();
  process.once("exit", stop);
  const originals = new Map<string, string>();
  try {
    await untilShown(server.url + page, "</h1>");
    const times = new Map([["cold start", performance.now() - began]]);
    for (const [kind, [file, text, edited]] of Object.entries(edits)) {
      const [path, word] = [join(cwd, file), `edited-${kind}`];
      const source = readFileSync(path, "utf8");
      if (!source.includes(text)) throw new Error(`${file} does not hold ${text}`);
      originals.set(path, source);
      await setTimeout(PAUSE_MS);
      began = performance.now();
      writeFileSync(path, source.replace(text, edited.replace("WORD", word)));
      await untilShown(server.url + page, word);
      times.set(kind, performance.now() - began);
    }
    return times;
  } finally {
    process.off("exit", stop);
    await server.stop();
    for (const [path, source] of originals) writeFileSync(path, source);
  }
}

async function untilShown(url: string, text: string): Promise<void> {
  const signal = AbortSignal.timeout(120_000);
  for (;;) {
    const response = await fetch(url, { signal, headers: { Accept: "text/html" } });
    const html = await response.text();
    if (!response.ok) throw new Error(`${url} answered ${response.status}:\n${html}`);
    if (html.includes(text)) return;
    await setTimeout(5);
  }
}

/** Inside the checkout, to find its packages. The starter gets the portal's way to Waymark's source. */
function copyOfSources(): Disposable & { path: string } {
  mkdirSync(join(ROOT, "build"), { recursive: true });
  const path = mkdtempSync(join(ROOT, "build/edit-loop-"));
  const filter = (file: string): boolean => !["build", ".marko-run", "node_modules"].includes(basename(file));
  for (const name of SOURCES.split(" "))
    cpSync(join(ROOT, name), join(path, name), { recursive: true, filter });
  const config = readFileSync(join(ROOT, "portal/vite.config.ts"), "utf8");
  writeFileSync(join(path, "starter/vite.config.ts"), config.replace('"pages"', '"src/pages"'));
  rmSync(join(path, "starter/package.json"));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
}
