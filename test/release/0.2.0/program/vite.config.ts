import { defineConfig } from "vite";
import { sourceAliases } from "../../../../source-aliases.ts";
import waymark from "../../../../src/run/vite.ts";
import { pluginOptions } from "./plugin-options.ts";

export default defineConfig({ plugins: [waymark(pluginOptions)], resolve: { alias: sourceAliases } });
