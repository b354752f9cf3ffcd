import type { Context } from "koa";
import { form } from "koa-waymark";
import * as v from "valibot";
import { authenticate } from "./authenticate.ts";
import { emailField, passwordField } from "./fields.ts";
import { pageOfThisSite } from "./page-of-this-site.ts";
import { askToRetry } from "./refusals.ts";
import SignInPage from "./sign-in-page.marko";

const credentials = form(v.object({ email: emailField, password: passwordField }));

export async function showSignIn(ctx: Context): Promise<void> {
  const next = askedPage(ctx);
  if (ctx.state.user) return ctx.redirect(next ?? ctx.links.to("home"));
  await ctx.view(SignInPage, { form: credentials.blank(), next });
}

export async function signIn(ctx: Context): Promise<void> {
  const next = askedPage(ctx);
  const sent = await credentials.read(ctx);
  if (!sent.valid) return ctx.view(SignInPage, { form: sent, next });

  const result = await authenticate(ctx.state.db, sent.values);
  if (result.status === "wrong-password")
    return ctx.view(SignInPage, { form: sent.reject("signIn.wrong"), next });
  if (result.status !== "authenticated")
    return ctx.view(SignInPage, { form: askToRetry(ctx, sent, result), next });

  // The session gets a new id, so that an id which someone learnt before the sign-in does not let them in.
  ctx.session!.accountId = result.user.id;
  await ctx.session!.regenerate();
  ctx.status = 303;
  ctx.redirect(next ?? ctx.links.to("home"));
}

export function signOut(ctx: Context): void {
  ctx.session = null;
  ctx.flash(ctx.t("signIn.signedOut"));
  ctx.redirectTo("sign-in");
}

function askedPage(ctx: Context): string | undefined {
  return pageOfThisSite(ctx, [ctx.query.next].flat()[0]);
}
