import type { Context } from "koa";
import { form } from "koa-waymark";
import * as v from "valibot";
import { setUser } from "./session.ts";
import SignInPage from "./sign-in-page.marko";

const signInForm = form(v.object({ name: v.pipe(v.string(), v.trim(), v.nonEmpty(), v.maxLength(40)) }));

export async function showSignIn(ctx: Context): Promise<void> {
  await ctx.view(SignInPage, { form: signInForm.blank() });
}

export async function signIn(ctx: Context): Promise<void> {
  const sent = await signInForm.read(ctx);
  if (!sent.valid) return ctx.view(SignInPage, { form: sent });
  // This takes the user's word. A real app checks a password here, and answers with `sent.reject(…)`.
  setUser(ctx, sent.values.name);
  ctx.flash(`Welcome, ${sent.values.name}.`);
  ctx.redirectTo("notes.list");
}

export function signOut(ctx: Context): void {
  setUser(ctx, null);
  ctx.flash("You are signed out.");
  ctx.redirectTo("home");
}
