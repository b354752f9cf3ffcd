import { anyone, createRouter, form } from "koa-waymark";
import * as v from "valibot";
import { setUser } from "./session.ts";
import SignInPage from "./sign-in-page.marko";

const signInForm = form(v.object({ name: v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(40)) }));

export const account = createRouter()
  .get("sign-in", "/sign-in", anyone)
  .post("sign-in.send", "/sign-in", anyone)
  .post("sign-out", "/sign-out", anyone)
  .handle({
    "sign-in": (ctx) => ctx.view(SignInPage, { form: signInForm.blank() }),

    "sign-in.send": async (ctx) => {
      const sent = await signInForm.read(ctx);
      if (!sent.valid) return ctx.view(SignInPage, { form: sent });
      // This takes the user's word. A real app checks a password here, and answers with `sent.reject(…)`.
      setUser(ctx, sent.values.name);
      ctx.flash(`Welcome, ${sent.values.name}.`);
      ctx.redirectTo("notes.list");
    },

    "sign-out": (ctx) => {
      setUser(ctx, null);
      ctx.flash("You are signed out.");
      ctx.redirectTo("home");
    },
  });
