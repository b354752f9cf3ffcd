import type { Context } from "koa";
import { createRouter, form, type FormState, rowFragments } from "koa-waymark";
import * as z from "zod";
import { contact } from "../site/contacts.ts";
import Card from "./card.marko";
import Page from "./page.marko";

const renaming = form(z.object({ name: z.string().trim().min(1) }));
const cards = rowFragments("cards", Card);

/** The whole list, or the one row that the request targets. */
function show(ctx: Context, form?: FormState): Promise<void> {
  const edited = form && contact.of(ctx);
  const rows = ctx.state.visitor.contacts
    .slice(0, 4)
    .map((each) => (each === edited ? { ...each, form } : each));
  return ctx.view(Page, {}, { fragments: [cards.list(rows)] });
}

export const clickToEdit = createRouter({ prefix: "/click-to-edit" })
  .get("edit", "")
  .get("edit.form", "/:id", contact)
  .put("edit.save", "/:id", contact)
  .handle({
    edit: (ctx) => show(ctx),
    "edit.form": (ctx) => show(ctx, renaming.filled(contact.of(ctx))),
    "edit.save": async (ctx) => {
      const sent = await renaming.read(ctx);
      if (!sent.valid) return show(ctx, sent);
      const saved = Object.assign(contact.of(ctx), sent.values);
      await ctx.fragments([cards.replace(saved)], { otherwise: () => ctx.redirectTo("edit") });
    },
  });
