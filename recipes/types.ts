// What the type checker knows about this app, in handlers and in templates.
import type { routes } from "./routes.ts";
import type { Visitor } from "./site/contacts.ts";
import type { PageHelpers } from "./site/helpers.ts";

declare module "koa-waymark" {
  interface Register {
    routes: typeof routes;
    defaults: "club";
  }
  interface ViewGlobals extends PageHelpers {}
}

declare module "koa" {
  interface DefaultState {
    visitor: Visitor;
  }
}
