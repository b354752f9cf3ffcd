import { gzipSync } from "node:zlib";
import { build } from "vite";
import { expect, test } from "vitest";
import { libraryConstants } from "../run/libraries.ts";

/** The script as an app's build has it, without the morphing package. */
async function bundle(libraries, ...leftOut) {
  const { output } = await build({
    configFile: false,
    logLevel: "silent",
    // Vitest's NODE_ENV would keep the warnings of development in it.
    define: { ...libraryConstants(libraries), "import.meta.env.DEV": "false" },
    build: {
      write: false,
      rolldownOptions: { input: "src/browser/index.ts", external: ["idiomorph", ...leftOut] },
    },
  });
  const code = output.map((chunk) => chunk.code).join("");
  return { code, bytes: gzipSync(code, { level: 9 }).length };
}

const MARKS = { htmx2: "htmx:configRequest", htmx4: "config:request", turbo: "turbo:frame-missing" };

const KB = 1024;

test.each(Object.keys(MARKS))("the defaults with the adapter for %s take less than 7 KB", async (library) => {
  const { code, bytes } = await bundle([library], /\/tags\//);
  expect(Object.keys(MARKS).filter((name) => code.includes(MARKS[name]))).toEqual([library]);
  expect(bytes).toBeLessThan(7 * KB);
});

// These keep the whole script from growing unnoticed. docs/performance.md has its sizes.
test.each([
  [["htmx4"], 9.75],
  [["turbo"], 10],
  [["htmx2"], 10.5],
  [["htmx2", "htmx4", "turbo"], 12.5],
])("the whole script for %j takes less than %d KB", async (libraries, most) => {
  expect((await bundle(libraries)).bytes).toBeLessThan(most * KB);
});

test("an unknown library is refused", () => {
  expect(() => libraryConstants(["htmx"])).toThrow('knows no library named "htmx". Did you mean "htmx2"?');
});
