import { defineConfig } from "vite";
import { sourceAliases } from "../../../source-aliases.ts";
import waymark from "../../../src/run/vite.ts";

export default defineConfig({ plugins: [waymark()], resolve: { alias: sourceAliases } });
