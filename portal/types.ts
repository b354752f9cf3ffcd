// What the type checker knows about this app, in handlers and in templates.
import type { User } from "./accounts/users.ts";
import type { commonLinks } from "./common-links.ts";
import type { Database } from "./database/tables.ts";
import type { en } from "./language/en.ts";
import type { routes } from "./routes.ts";

declare module "koa" {
  interface DefaultState {
    db: Database;
    requestId: string;
    user?: User;
  }
  interface DefaultContext {
    /** From koa-session, which brings no types for it. */
    session: { accountId?: number; readonly externalKey?: string; regenerate(): Promise<void> } | null;
  }
}

declare module "koa-waymark" {
  interface Register {
    routes: typeof routes;
    commonLinks: typeof commonLinks;
    messages: typeof en;
  }
  interface ViewGlobals {
    euros(cents: number): string;
  }
}
