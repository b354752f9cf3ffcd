import { gzipSync } from "node:zlib";
import { build } from "vite";
import { expect, test } from "vitest";
import { libraryConstants } from "../run/libraries.ts";

/** The script as an app's build has it, without the morphing package. */
async function bundle(libraries) {
  const { output } = await build({
    configFile: false,
    logLevel: "silent",
    define: libraryConstants(libraries),
    build: { write: false, rolldownOptions: { input: "src/browser/index.ts", external: ["idiomorph"] } },
  });
  const code = output.map((chunk) => chunk.code).join("");
  return { code, bytes: gzipSync(code, { level: 9 }).length };
}

const MARKS = { htmx2: "htmx:configRequest", htmx4: "config:request", turbo: "turbo:frame-missing" };

test.each(Object.keys(MARKS))("the script for %s alone stays within its budget", async (library) => {
  const { code, bytes } = await bundle([library]);
  console.log(library, bytes);
  expect(Object.keys(MARKS).filter((name) => code.includes(MARKS[name]))).toEqual([library]);
  expect(bytes).toBeLessThan(8 * 1024);
});

test("the script for all three stays within its budget", async () => {
  console.log((await bundle()).bytes);
  expect((await bundle()).bytes).toBeLessThan(11 * 1024);
});

test("an unknown library is refused", () => {
  expect(() => libraryConstants(["htmx"])).toThrow('knows no library named "htmx". Did you mean "htmx2"?');
});
