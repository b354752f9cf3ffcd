import { resolve } from "node:path";
import { defineConfig } from "vite";
import { sourceAliases } from "../source-aliases.ts";
import waymark from "../src/run/vite.ts";

// The dev server runs in this folder. It should use the same data as `npm start`, which runs one above.
process.env.DATA_DIR = resolve(import.meta.dirname, "..", process.env.DATA_DIR || "data");

// Outside this checkout, the plugin comes from "koa-waymark/vite" and there is no alias.
export default defineConfig({
  plugins: [waymark({ routesDir: "pages", libraries: ["htmx4"] })],
  resolve: { alias: sourceAliases },
  server: { port: Number(process.env.PORT) || 3000 },
  build: { outDir: "build" },
});
