import type { Context } from "koa";
import type { FormState } from "koa-waymark";
import { member } from "../guards.ts";
import ContactPage from "./contact-page.marko";
import { contactForm } from "./form.ts";
import { updateContact } from "./update.ts";
import { contactChoices, type Difference, differences } from "./wording.ts";

export async function showContact(ctx: Context): Promise<void> {
  const { contact } = member.of(ctx);
  const birthDate = contact.birthDate ? new Date(contact.birthDate) : null;
  await showForm(ctx, contactForm.filled({ ...contact, birthDate }));
}

export async function saveContact(ctx: Context): Promise<void> {
  const sent = await contactForm.read(ctx);
  if (!sent.valid) return showForm(ctx, sent);

  const { id } = member.of(ctx);
  const result = await updateContact(ctx.state.db, id, sent.values);
  if (result.status === "not-found") return ctx.throw(404);
  if (result.status === "email-in-use") return showForm(ctx, sent.reject("email", "contact.emailInUse"));
  if (result.status === "stale") {
    // Someone else saved first. The form keeps what was typed, lists the stored values that differ, and takes
    // the newer version number, so that a second save overwrites them on purpose.
    const stale = {
      version: result.current.version,
      differences: differences(ctx, result.current, sent.values),
    };
    return showForm(ctx, sent.reject("contact.stale"), stale);
  }
  ctx.flash(ctx.t("contact.saved"));
  ctx.redirectTo("members.show", { id });
}

function showForm(
  ctx: Context,
  form: FormState,
  stale?: { version: number; differences: Difference[] },
): Promise<void> {
  return ctx.view(ContactPage, { member: member.of(ctx), form, stale, choices: contactChoices(ctx) });
}
