// What a production build holds, and what it serves.
import { globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { buildApp, OUTSIDE_TESTS } from "../dev-app.ts";
import { startServer } from "../processes.ts";
import { scratchApp } from "../scratch-app.ts";

const timeout = 240_000;
const SECRET = "only-for-the-server";
const OLD_MAP = JSON.stringify({
  version: 3,
  sources: ["page.marko"],
  sourcesContent: [SECRET],
  mappings: "",
});
const inline = (map) =>
  `//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}`;

/** Each file that a file server would give out, unpacked, and with its inline map spelt out. */
function publicFiles(cwd) {
  const texts = globSync("dist/public/**/*.*", { cwd }).map((name) => {
    const unpack = { br: brotliDecompressSync, gz: gunzipSync }[name.slice(-2)] ?? ((bytes) => bytes);
    const text = unpack(readFileSync(join(cwd, name))).toString();
    return [name, text.replace(/(?<=base64,).*/g, (encoded) => Buffer.from(encoded, "base64").toString())];
  });
  return Object.fromEntries(texts);
}

const holding = (files, text) => Object.keys(files).filter((name) => files[name].includes(text));

test(
  "a build has no maps, needs none of Waymark's dependencies, and has no development page",
  { timeout },
  async () => {
    const cwd = scratchApp({ "dist/stale.js": "" }, "dev");
    // The app's own import of an indirect dependency stays the copy that Koa uses.
    writeFileSync(join(cwd, "server.ts"), 'export { default } from "http-errors";\n', { flag: "a" });
    expect(await buildApp(cwd)).not.toMatch(/warn|eval|\/help|does not fit/i);
    expect(globSync(["dist/**/*.map", "dist/stale.js"], { cwd })).toEqual([]);
    expect(holding(publicFiles(cwd), SECRET)).toEqual([]);

    const code = readFileSync(join(cwd, "dist/index.mjs"), "utf8");
    expect(code).toContain(SECRET);
    expect(code.includes("/_waymark")).toBe(false);
    const outside = [...code.matchAll(/(?:^import (?:.* from )?|__require\()"([^".]+)"/gm)].map(
      ([, name]) => name,
    );
    expect([...new Set(outside)].filter((name) => !isBuiltin(name)).sort()).toEqual([
      "@koa/router",
      "http-errors",
      "koa",
    ]);

    // A deployment may copy a build over an earlier one.
    writeFileSync(join(cwd, "dist/public/assets/old.js.map"), OLD_MAP);
    writeFileSync(join(cwd, "dist/public/assets/old.js.map.gz"), OLD_MAP);
    writeFileSync(join(cwd, "dist/public/assets/old.js"), "");
    const env = { ...OUTSIDE_TESTS, NODE_ENV: "development" };
    const server = await startServer(process.execPath, ["dist/index.mjs"], { cwd, env });
    onTestFinished(() => server.stop());
    const answer = (path) => fetch(server.url + path, { headers: { Accept: "text/html" } });
    expect((await answer("/assets/old.js")).status).toBe(200);
    for (const name of ["old.js.map", "old.js%2Emap", "old.js.map.gz", "old.js.%6dap?x"])
      expect((await answer(`/assets/${name}`)).status, name).toBe(404);

    expect(await (await answer("/")).text()).toContain("<h1>Welcome</h1>");
    expect((await answer("/card?empty")).status).toBe(200);
    expect((await answer("/_waymark")).status).toBe(404);
    expect(await (await answer("/broken")).text()).toBe("Internal Server Error");
  },
);

test.for([true, "inline"])(
  "maps that an app turns on with %j quote no source",
  { timeout },
  async (sourcemap) => {
    const cwd = scratchApp({}, "dev");
    const config = join(cwd, "vite.config.ts");
    const build = JSON.stringify({ sourcemap, emptyOutDir: false });
    writeFileSync(config, readFileSync(config, "utf8").replace("cacheDir", `build: ${build}, cacheDir`));
    mkdirSync(join(cwd, "dist/public/assets"), { recursive: true });
    writeFileSync(join(cwd, "dist/public/assets/old.js.map"), OLD_MAP);
    writeFileSync(join(cwd, "dist/public/assets/older.js"), inline(OLD_MAP));
    await buildApp(cwd);

    const files = publicFiles(cwd);
    expect(holding(files, SECRET)).toEqual([]);
    expect(holding(files, 'more/page.marko"')).not.toEqual([]);
    expect(files["dist/public/assets/older.js"]).toContain('"sources":["page.marko"]');
  },
);
