import type { Context } from "koa";
import { form, type FormState } from "koa-waymark";
import * as v from "valibot";
import { changePassword } from "./change-password.ts";
import { passwordField } from "./fields.ts";
import { signedIn } from "./guards.ts";
import PasswordPage from "./password-page.marko";
import { MIN_PASSWORD_LENGTH } from "./passwords.ts";
import { askToRetry, describeLength } from "./refusals.ts";

const passwords = form(
  v.pipe(
    v.object({ currentPassword: passwordField, newPassword: passwordField, repeatedPassword: passwordField }),
    v.forward(
      v.check((typed) => typed.newPassword === typed.repeatedPassword, "password.differs"),
      ["repeatedPassword"],
    ),
  ),
);

export async function showPassword(ctx: Context): Promise<void> {
  await showForm(ctx, passwords.blank());
}

export async function savePassword(ctx: Context): Promise<void> {
  const sent = await passwords.read(ctx);
  if (!sent.valid) return showForm(ctx, sent);

  const result = await changePassword(ctx.state.db, signedIn.of(ctx).id, sent.values);
  switch (result.status) {
    case "wrong-password":
      return showForm(ctx, sent.reject("currentPassword", "password.wrong"));
    case "password-too-short":
    case "password-too-long":
      return showForm(ctx, sent.reject("newPassword", describeLength(ctx, result)));
    case "throttled":
    case "busy":
      return showForm(ctx, askToRetry(ctx, sent, result));
  }

  // This session has ended with the others, since someone may hold a copy of its cookie.
  await ctx.session!.regenerate();
  ctx.flash(ctx.t("password.changed"));
  ctx.redirectTo("home");
}

function showForm(ctx: Context, state: FormState): Promise<void> {
  return ctx.view(PasswordPage, { form: state, minLength: MIN_PASSWORD_LENGTH });
}
