import { defineConfig } from "vite";
import { sourceAliases } from "../source-aliases.ts";
import waymark from "../src/run/vite.ts";

// Outside this checkout, the plugin comes from "koa-waymark/vite" and there is no alias.
export default defineConfig({
  plugins: [waymark()],
  resolve: { alias: sourceAliases },
  server: { port: Number(process.env.PORT) || 3000 },
  build: { outDir: "build" },
});
