import { createRouter, form, rowFragments } from "koa-waymark";
import * as z from "zod";
import { contact } from "../site/contacts.ts";
import Page from "./page.marko";
import Row from "./row.marko";

const selection = form(z.object({ ids: z.array(z.int()) }));
const rows = rowFragments("rows", Row);

export const bulkActions = createRouter({ prefix: "/bulk-actions" })
  .get("bulk", "")
  .delete("bulk.delete", "/:id", contact)
  .post("bulk.set", "/:state")
  .handle({
    bulk: (ctx) =>
      ctx.view(Page, {}, { fragments: [rows.list(ctx.state.visitor.contacts.filter(({ id }) => id > 36))] }),
    "bulk.delete": async (ctx) => {
      const { contacts } = ctx.state.visitor;
      contacts.splice(contacts.indexOf(contact.of(ctx)), 1);
      await ctx.fragments([rows.remove(contact.of(ctx))], { otherwise: () => ctx.redirectTo("bulk") });
    },
    "bulk.set": async (ctx) => {
      const { values } = await selection.read(ctx);
      const chosen = ctx.state.visitor.contacts.filter(({ id }) => values?.ids.includes(id));
      for (const each of chosen) each.isActive = ctx.params.state === "active";
      await ctx.fragments(chosen.map(rows.replace), { otherwise: () => ctx.redirectTo("bulk") });
    },
  });
