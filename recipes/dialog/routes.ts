import type { Context } from "koa";
import { createRouter, form, type FormState, fragment, rowFragments } from "koa-waymark";
import * as z from "zod";
import { contact } from "../site/contacts.ts";
import EditPage from "./edit-page.marko";
import Editor from "./editor.marko";
import Entry from "./entry.marko";
import ListPage from "./list-page.marko";

const renaming = form(z.object({ name: z.string().trim().min(1) }));
const entries = rowFragments("entries", Entry);

function showEditor(ctx: Context, form: FormState): Promise<void> {
  return ctx.view(
    EditPage,
    {},
    { fragments: [fragment("editor", Editor, { id: contact.of(ctx).id, form })] },
  );
}

export const dialog = createRouter({ prefix: "/dialog" })
  .get("dialog", "")
  .get("dialog.edit", "/:id", contact)
  .put("dialog.save", "/:id", contact)
  .handle({
    dialog: (ctx) =>
      ctx.view(ListPage, {}, { fragments: [entries.list(ctx.state.visitor.contacts.slice(0, 4))] }),
    "dialog.edit": (ctx) => showEditor(ctx, renaming.filled(contact.of(ctx))),
    "dialog.save": async (ctx) => {
      const sent = await renaming.read(ctx);
      if (!sent.valid) return showEditor(ctx, sent);
      const saved = Object.assign(contact.of(ctx), sent.values);
      await ctx.fragments([entries.replace(saved)], { otherwise: () => ctx.redirectTo("dialog") });
    },
  });
