// What can be said of the tarball and of `waymark new` without a registry.
import {
  cpSync,
  existsSync,
  globSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import lock from "../../package-lock.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import starter from "../../starter/package.json" with { type: "json" };
import { packCheckout } from "./checkout.ts";
import { reachableTypes } from "./reachable-types.ts";
import { attempt, emptyFolder, run } from "./user-shell.ts";

const home = emptyFolder();
const unpacked = join(home, "package");
let tarball;

const filesIn = async (path) =>
  (await run(`tar -tzf "${path}"`))
    .trim()
    .replace(/^package\//gm, "")
    .split("\n")
    .sort();
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

beforeAll(async () => {
  mkdirSync(join(home, "checkout/dist"), { recursive: true });
  writeFileSync(join(home, "checkout/dist/stale.js"), "");
  tarball = await packCheckout(join(home, "checkout"));
  await run(`tar -xzf "${tarball}"`, home);
  symlinkSync(resolve("node_modules"), join(home, "node_modules"));
}, 240_000);

describe("the tarball", { timeout: 120_000 }, () => {
  test("holds the build of each source, the starter, the manual and its recipes, and nothing else", async () => {
    const built = globSync(["src/**/*.ts", "components/**/*.marko"], {
      exclude: ["**/*.{test,d}.ts"],
    }).flatMap((path) =>
      (path.endsWith(".ts") ? [".js", ".d.ts"] : [".marko", ".d.marko"]).map(
        (end) => `dist/${path.replace(/\.\w+$/, end)}`,
      ),
    );
    const copied = globSync(["starter/**", "docs/*.md", "recipes/*/*.{ts,marko}"]).filter((path) =>
      statSync(path).isFile(),
    );
    const single = [
      "CHANGELOG.md",
      "LICENSE",
      "README.md",
      "components/README.md",
      "marko.json",
      "package.json",
    ];
    expect(await filesIn(tarball)).toEqual([...built, ...copied, ...single].sort());
    expect(statSync(tarball).size).toBeLessThan(600_000);
  });

  test("imports only the packages that it declares", () => {
    const imported = globSync(join(unpacked, "dist/**/*.{js,ts,marko}")).flatMap((path) =>
      [
        ...readFileSync(path, "utf8").matchAll(
          /(?:^(?:import|export) (?:.* from )?|\bimport\()"((?:@[\w-]+\/)?\w[\w:-]*)/gm,
        ),
      ].map(([, name]) => name),
    );
    const packages = new Set(imported.filter((name) => !isBuiltin(name) && !name.startsWith("virtual:")));
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    // Marko's compiler adds the imports of its runtime.
    expect([...packages.add("marko").add("@types/koa")].sort()).toEqual(declared.sort());
  });

  // The type checker writes a comment before `export` into a tag's declaration in a way that it then cannot read.
  test("declares each tag's input so that an app's type check can read it", () => {
    const declarations = globSync(join(unpacked, "dist/components/**/*.d.marko"));
    expect(declarations.length).toBeGreaterThan(20);
    expect(
      declarations.filter((path) => /^static\s[^;]*\bexport\b/m.test(readFileSync(path, "utf8"))),
    ).toEqual([]);
  });

  // The type checker refuses an app's export whose inferred type it could not write down.
  test("has a name for every type that its entries lead to", () => {
    const entries = Object.values(manifest.exports).flatMap(({ types }) =>
      types && !types.includes("*") ? types : [],
    );
    const { unexported, homes } = reachableTypes(unpacked, entries);
    expect(unexported).toEqual([]);
    expect(homes.length).toBeGreaterThan(50);
    const [start, end] = join(unpacked, manifest.exports["./internal/*"].types).split("*");
    expect(homes.filter((path) => !path.startsWith(start) || !path.endsWith(end))).toEqual([]);
  });

  test("passes publint", () => run(`npx publint run "${tarball}" --strict`));

  test("passes Are the Types Wrong", () =>
    run(`npx attw "${tarball}" --profile esm-only --no-definitely-typed`));

  test("says so on a Node that is too old", async () => {
    writeFileSync(
      join(unpacked, "old.js"),
      'Object.defineProperty(process.versions, "node", { value: "20.1.0" }); await import("koa-waymark");',
    );
    const { output } = await attempt(`"${process.execPath}" old.js`, unpacked);
    expect(output).toContain("Waymark needs Node 22 or later, but this is Node 20.1.0.");
  });
});

test("the lock file is in step, and names no registry", () => {
  const { dependencies, devDependencies, peerDependencies, engines } = manifest;
  expect(lock.packages[""]).toMatchObject({ dependencies, devDependencies, peerDependencies, engines });
  expect(Object.values(lock.packages).filter((each) => each.resolved)).toEqual([]);
});

test("the starter asks for no version that is newer than the tested one, or of another major", () => {
  const { "koa-waymark": _, ...ranges } = { ...starter.dependencies, ...starter.devDependencies };
  for (const [name, range] of Object.entries(ranges)) {
    const [asked, tested] = [range.slice(1), lock.packages[`node_modules/${name}`].version];
    expect(asked.localeCompare(tested, "en", { numeric: true }), name).toBeLessThanOrEqual(0);
    expect(parseInt(asked), name).toBe(parseInt(tested));
  }
});

describe("waymark new", { timeout: 120_000 }, () => {
  const waymark = (args, from = unpacked) => attempt(`node "${from}/dist/src/cli/bin.js" new ${args}`, home);
  const vendored = `vendor/koa-waymark-${manifest.version}.tgz`;

  test.each([
    ["an installed copy", "My Café App", "my-cafe-app", unpacked],
    ["a checkout", "deep/er/日本", "app", join(home, "checkout")],
  ])("from %s, packs itself into the app", async (_, folder, name, from) => {
    expect(await waymark(`"${folder}"`, from)).toMatchObject({
      code: 0,
      output: expect.stringContaining(`cd "${folder}"`),
    });
    expect(readJson(home, folder, "package.json")).toMatchObject({
      name,
      dependencies: { "koa-waymark": `file:${vendored}` },
    });
    expect(readFileSync(join(home, folder, ".gitignore"), "utf8")).toContain("node_modules");
    expect(await filesIn(join(home, folder, vendored))).toEqual(await filesIn(tarball));
  });

  test.each([
    [
      "registry",
      `https://registry.example.org/koa-waymark/-/koa-waymark-${manifest.version}.tgz`,
      manifest.version,
    ],
    ["unnamed-registry", undefined, manifest.version],
    ["download", "https://example.org/files/koa-waymark-latest.tgz", `file:${vendored}`],
    ["git", "git+ssh://git@example.org/waymark.git#1234", `file:${vendored}`],
  ])("names a version only if npm has it from a registry: %s", async (source, resolved, dependency) => {
    const modules = join(home, source, "node_modules");
    cpSync(unpacked, join(modules, "koa-waymark"), { recursive: true });
    writeFileSync(
      join(modules, ".package-lock.json"),
      JSON.stringify({ packages: { "node_modules/koa-waymark": { resolved } } }),
    );
    await waymark(`${source}/app`, join(modules, "koa-waymark"));
    expect(readJson(home, source, "app/package.json").dependencies["koa-waymark"]).toBe(dependency);
    expect(existsSync(join(home, source, "app", vendored))).toBe(dependency !== manifest.version);
  });

  test("takes a folder that holds only a repository", async () => {
    mkdirSync(join(home, "fresh/.git"), { recursive: true });
    expect((await waymark("fresh")).code).toBe(0);
  });

  test.each([
    ["full", 'The folder "full" is not empty: it holds ".env".'],
    ["full/.env", '"full/.env" is a file.'],
    ["full/.env/app", 'Cannot write the app to "full/.env/app".'],
    ["", "Name a folder for the app"],
    ["full app", 'quote it: "full app"'],
    ["full --force", "Unknown option '--force'"],
  ])("refuses %j, and writes nothing", async (args, message) => {
    mkdirSync(join(home, "full"), { recursive: true });
    writeFileSync(join(home, "full/.env"), "");
    const before = readdirSync(home);
    expect(await waymark(args)).toEqual({ code: 2, output: expect.stringContaining(message) });
    expect([readdirSync(home), readdirSync(join(home, "full"))]).toEqual([before, [".env"]]);
  });
});
