import type { PluginOptions } from "koa-waymark/vite";

export const pluginOptions: PluginOptions = { libraries: ["htmx2", "htmx4", "turbo"] };
