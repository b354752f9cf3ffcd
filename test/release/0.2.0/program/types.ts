import type { english } from "./app.ts";
import type { routes } from "./routes.ts";

declare module "koa" {
  interface DefaultState {
    user?: string;
  }
}

declare module "koa-waymark" {
  interface Register {
    routes: typeof routes;
    defaults: "town";
    messages: typeof english;
  }
}
