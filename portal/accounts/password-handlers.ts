import type { Context } from "koa";
import { form, type FormState } from "koa-waymark";
import * as v from "valibot";
import { changePassword } from "./change-password.ts";
import { describeRefusal, passwordField } from "./fields.ts";
import { signedIn } from "./guards.ts";
import PasswordPage from "./password-page.marko";
import { MIN_PASSWORD_LENGTH } from "./passwords.ts";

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

  const change = { ...sent.values, sessionId: ctx.session!.externalKey! };
  const result = await changePassword(ctx.state.db, signedIn.of(ctx), change);
  if (result.status !== "changed") {
    const field = result.status.startsWith("password-") ? "newPassword" : "currentPassword";
    return showForm(ctx, sent.reject(field, describeRefusal(ctx.t, result)));
  }
  ctx.flash(ctx.t("password.changed"));
  ctx.redirectTo("home");
}

function showForm(ctx: Context, state: FormState): Promise<void> {
  return ctx.view(PasswordPage, { form: state, minLength: MIN_PASSWORD_LENGTH });
}
