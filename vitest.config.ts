import { join } from "node:path";
import marko from "@marko/vite";
import { defaultExclude, defineConfig } from "vitest/config";
import { sourceAliases } from "./source-aliases.ts";
import waymark from "./src/run/vite.ts";

const resolve = { alias: sourceAliases };
const shared = {
  setupFiles: [join(import.meta.dirname, "test/seed.ts")],
  testTimeout: 30_000,
  // PostgreSQL writes all its databases to disk as it stops.
  hookTimeout: 60_000,
  // A compiled template depends on the tags that it uses, which the cache does not know.
  fsModuleCache: false,
};

/** Tests beside the source that start a compiler, a build or a development server, or that patch other packages. */
const WITH_TOOLS = [
  "src/{cli,dev,run}/**/*.test.ts",
  "src/browser/size.test.ts",
  "src/forms/form-types.test.ts",
  "src/marko/release-renders.test.ts",
  "src/routes/koa-router/tracing.test.ts",
];

export default defineConfig({
  test: {
    // By default one core is left free, which on a machine with two halves the speed.
    maxWorkers: "100%",
    reporters: ["default", "./test/left-out-reporter.ts"],
    projects: [
      {
        plugins: [marko({ linked: false })],
        resolve,
        test: {
          ...shared,
          name: "unit",
          include: ["{src,components}/**/*.test.ts"],
          exclude: [...defaultExclude, ...WITH_TOOLS],
        },
      },
      {
        plugins: [marko({ linked: false })],
        resolve,
        test: {
          ...shared,
          name: "package",
          include: ["test/**/*.test.ts", ...WITH_TOOLS],
          exclude: [...defaultExclude, "test/release/**/program/**"],
        },
      },
      {
        plugins: [marko({ linked: false })],
        resolve,
        test: {
          ...shared,
          name: "http2",
          env: { HTTP_VERSION: "2" },
          include: [
            "src/answers/{page-stream,fragments}.test.ts",
            "src/live/{live,stream,own-context}.test.ts",
          ],
        },
      },
      {
        // As any app's tests do, the portal's run under the plugin that builds it.
        root: join(import.meta.dirname, "portal"),
        plugins: [waymark({ routesDir: "pages" })],
        resolve,
        test: { ...shared, name: "portal", include: ["**/*.test.ts"] },
      },
      {
        root: join(import.meta.dirname, "test/release/program"),
        plugins: [waymark({ routesDir: "pages" })],
        resolve,
        test: { ...shared, name: "release", include: ["*.test.ts"] },
      },
      {
        root: join(import.meta.dirname, "test/release/0.2.0/program"),
        plugins: [waymark()],
        resolve,
        // Each test restocks the program's data, so its files can share one compiled app.
        test: { ...shared, name: "release-0.2.0", include: ["*.test.ts"], isolate: false },
      },
    ],
  },
});
