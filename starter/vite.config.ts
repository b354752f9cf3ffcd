import waymark from "koa-waymark/vite";
import { defineConfig } from "vite";

// The browser script is built for these libraries only. Name "htmx2" or "turbo" if you change to one of them.
export default defineConfig({ plugins: [waymark({ routesDir: "src/pages", libraries: ["htmx4"] })] });
