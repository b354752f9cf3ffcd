// What the type checker knows about this app, in handlers and in templates.
import type { routes } from "./routes.ts";

declare module "koa-waymark" {
  interface Register {
    routes: typeof routes;
  }
}

declare module "koa" {
  interface DefaultState {
    /** The name of the user who is signed in. */
    user?: string;
  }
}
