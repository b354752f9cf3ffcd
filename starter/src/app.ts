import { randomUUID } from "node:crypto";
import Koa from "koa";
import { waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { readUser } from "./account/session.ts";
import ErrorPage from "./error-page.marko";
import { menu } from "./menu.ts";
import { routes } from "./routes.ts";

// In development an edit to code restarts the app, which should not sign you out.
const secret = process.env.SECRET || (import.meta.env.DEV ? "for development only" : randomUUID());

export const app = new Koa({ keys: [secret] }).use(
  waymark({
    routers: [routes],
    use: [assets(), readUser],
    menu,
    errorPage: (ctx) => ctx.view(ErrorPage, { status: ctx.status, message: ctx.message }),
  }),
);
