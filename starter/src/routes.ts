// The app's URLs, with who may use them. A route that names no guard stops the start-up.
import { anyone, createRouter } from "koa-waymark";
import { fileRoutes } from "koa-waymark/run";
import { account } from "./account/routes.ts";
import HomePage from "./home-page.marko";
import { notes } from "./notes/routes.ts";

export const routes = createRouter()
  .nest(fileRoutes({ guards: anyone, names: { about: "/about" } }))
  .nest(account)
  .nest(notes)
  .get("home", "/", anyone)
  .handle({
    home: (ctx) => ctx.view(HomePage),
  });
