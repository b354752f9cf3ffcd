// Every URL of the app, with who may use it. A route that names no guard stops the start-up.
import { anyone, createRouter } from "koa-waymark";
import { fileRoutes } from "koa-waymark/run";
import { showSignIn, signIn, signOut } from "./account/handlers.ts";
import { signedIn } from "./account/session.ts";
import HomePage from "./home-page.marko";
import { saveNote, showNotes } from "./notes/handlers.ts";

export const routes = createRouter()
  .nest(fileRoutes({ guards: anyone, names: { about: "/about" } }))
  .get("home", "/", anyone, (ctx) => ctx.view(HomePage))
  .get("sign-in", "/sign-in", anyone, showSignIn)
  .post("sign-in.send", "/sign-in", anyone, signIn)
  .post("sign-out", "/sign-out", anyone, signOut)
  .get("notes.list", "/notes", signedIn, showNotes)
  .post("notes.add", "/notes", signedIn, saveNote);
