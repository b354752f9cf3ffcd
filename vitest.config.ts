import marko from "@marko/vite";
import { defineConfig } from "vitest/config";
import { sourceAliases } from "./source-aliases.ts";

export default defineConfig({
  plugins: [marko({ linked: false })],
  resolve: { alias: sourceAliases },
  test: {
    include: ["{src,components,portal,test}/**/*.test.ts"],
    setupFiles: ["test/seed.ts"],
    reporters: ["default", "./test/left-out-reporter.ts"],
    testTimeout: 30_000,
    // A compiled template depends on the tags that it uses, which the cache does not know.
    fsModuleCache: false,
  },
});
