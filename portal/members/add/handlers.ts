import type { Context } from "koa";
import { flashFragment, form, type FormState, fragment } from "koa-waymark";
import * as v from "valibot";
import { emailField, passwordField } from "../../accounts/fields.ts";
import { MIN_PASSWORD_LENGTH } from "../../accounts/passwords.ts";
import { askToRetry, describeLength } from "../../accounts/refusals.ts";
import { nameField } from "../contact/form.ts";
import { findMember } from "../find.ts";
import { memberRows } from "../list/rows.ts";
import { addMember } from "./add.ts";
import AddForm from "./add-form.marko";
import AddPage from "./add-page.marko";

const newMember = form(v.object({ name: nameField, email: emailField, password: passwordField }));

export async function showNewMember(ctx: Context): Promise<void> {
  await showForm(ctx, newMember.blank());
}

export async function saveNewMember(ctx: Context): Promise<void> {
  const sent = await newMember.read(ctx);
  if (!sent.valid) return showForm(ctx, sent);

  const result = await addMember(ctx.state.db, sent.values);
  if (result.status === "email-in-use") return showForm(ctx, sent.reject("email", "contact.emailInUse"));
  if (result.status === "busy") return showForm(ctx, askToRetry(ctx, sent, result));
  if (result.status !== "added") return showForm(ctx, sent.reject("password", describeLength(ctx, result)));
  ctx.flash(ctx.t("add.added", { name: sent.values.name }));
  // Only the list's dialog targets the fragment. The form's own page has no rows to add to.
  if (ctx.client.target !== "new-member") return ctx.redirectTo("members.show", result);
  const added = (await findMember(ctx.state.db, result.id))!;
  await ctx.fragments([memberRows.prepend(added), flashFragment]);
}

function showForm(ctx: Context, state: FormState): Promise<void> {
  const part = fragment("new-member", AddForm, { form: state, minLength: MIN_PASSWORD_LENGTH });
  return ctx.view(AddPage, {}, { fragments: [part] });
}
