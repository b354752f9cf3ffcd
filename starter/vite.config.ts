import waymark from "koa-waymark/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [waymark({ routesDir: "src/pages", libraries: ["htmx4"] })] });
