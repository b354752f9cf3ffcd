// In the checkout, the portal and the recipes use the package's source. Here they are apps that have installed it.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createAgent } from "koa-waymark/testing";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import starter from "../../starter/package.json" with { type: "json" };
import { manyRoutes } from "../many-routes.ts";
import { startServer } from "../processes.ts";
import { withoutServices } from "../services.ts";
import { packCheckout } from "./checkout.ts";
import { attempt, emptyFolder, run } from "./user-shell.ts";

const timeout = 600_000;

/** What the two import beyond the starter's packages. */
const MORE = [
  ...[
    "better-sqlite3",
    "@types/better-sqlite3",
    "kysely",
    "pg",
    "@types/pg",
    "redis",
    "p-limit",
    "pino",
    "zod",
  ],
  ...[
    "koa-compress",
    "@types/koa-compress",
    "koa-helmet",
    "helmet",
    "koa-session",
    "htmx2",
    "@hotwired/turbo",
  ],
];

describe.skipIf(withoutServices)("against the tarball, with the starter's tsconfig", { timeout }, () => {
  const home = emptyFolder();
  const [checkout, app] = [join(home, "checkout"), join(home, "app")];

  beforeAll(async () => {
    const dependencies = {
      ...starter.dependencies,
      ...Object.fromEntries(MORE.map((name) => [name, manifest.devDependencies[name]])),
      "koa-waymark": `file:${await packCheckout(checkout)}`,
    };
    mkdirSync(app);
    const { allowScripts } = manifest;
    writeFileSync(join(app, "package.json"), JSON.stringify({ ...starter, dependencies, allowScripts }));
    await run("npm install", app);
  }, timeout);

  /** An app in a folder below the installed packages, with its files in src/. */
  function appWith(name, files) {
    const folder = join(app, name);
    const all = {
      "package.json": readFileSync(join(app, "package.json"), "utf8"),
      "tsconfig.json": readFileSync("starter/tsconfig.json", "utf8"),
      ...files,
    };
    for (const [path, text] of Object.entries(all)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return folder;
  }

  test.each([
    ["portal", { routesDir: "src/pages", libraries: ["htmx4"] }, "/sign-in", "Sign in"],
    ["recipes", {}, "/table", "Team"],
  ])("%s type-checks, passes `waymark check`, builds and serves", async (name, options, path, text) => {
    const folder = appWith(name, {
      "vite.config.ts": `import waymark from "koa-waymark/vite";\nexport default { plugins: [waymark(${JSON.stringify(options)})] };`,
    });
    const filter = (file) => !/(\.test\.ts|tsconfig\.json|vite\.config\.ts)$/.test(file);
    cpSync(join(checkout, name), join(folder, "src"), { recursive: true, filter });

    await run("npx mtc", folder);
    expect(await run("npx waymark check --strict", folder)).toMatch(/^0 problems in \d\d routes/);
    expect(await run("npx marko-run build src/server.ts", folder)).not.toMatch(/warn/i);

    const env = { NODE_ENV: undefined, DATA_DIR: join(folder, "data"), DATABASE_URL: "", REDIS_URL: "" };
    const server = await startServer(process.execPath, ["dist/index.mjs"], { cwd: folder, env });
    onTestFinished(() => server.stop());
    const page = await createAgent(server.url).get(path);
    expect([page.status, page.find("main").text]).toEqual([200, expect.stringContaining(text)]);
  });

  test("an app can export whatever Waymark gives it, and wrap its tags", async () => {
    const folder = appWith("exports", {});
    cpSync("test/types", join(folder, "src"), { recursive: true });
    await run("npx mtc", folder);
  });

  test("`waymark check` names the handlers that overflow the type checker, and only when they do", async () => {
    const returning = (count) => {
      const files = Object.entries(manyRoutes(30, 2, "chain")).map(([name, text], i) => [
        `src/${name}`,
        i < count ? text.replace("{ ctx.redirectTo", "{ return ctx.redirectTo") : text,
      ]);
      const server = `import { waymark } from "koa-waymark";\nimport { router } from "./app.ts";\nwaymark({ routers: [router] });`;
      return appWith("chains", { ...Object.fromEntries(files), "src/server.ts": server });
    };

    const many = returning(30);
    expect((await attempt("npx mtc", many)).output).toContain("Maximum call stack size exceeded");
    const { code, output } = await attempt("npx waymark check --strict", many);
    expect(code).toBe(1);
    expect(output.match(/^src\/area\d+\/routes\.ts:6 {2}type-overflow$/gm)).toHaveLength(30);

    expect(await run("npx waymark check --strict", returning(8))).toMatch(/^0 problems/);
  });
});
