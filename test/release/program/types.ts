import type { commonLinks, english } from "./app.ts";
import type { routes } from "./routes.ts";

declare module "koa" {
  interface DefaultState {
    user?: string;
  }
}

declare module "koa-waymark" {
  interface Register {
    routes: typeof routes;
    plainRoutes: `old.${string}`;
    defaults: "shelf";
    commonLinks: typeof commonLinks;
    messages: typeof english;
  }
  interface ViewGlobals {
    siteName: string;
    shout(text: string): string;
  }
}
