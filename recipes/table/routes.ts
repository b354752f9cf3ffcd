import { createRouter, fragment, query } from "koa-waymark";
import * as z from "zod";
import { TEAMS } from "../site/contacts.ts";
import Page from "./page.marko";
import Table from "./table.marko";

const shown = query(
  z.object({
    sort: z.enum(["name", "team"]).default("name"),
    team: z.enum(TEAMS).optional(),
    page: z.int().min(1).default(1),
    format: z.enum(["csv"]).optional(),
  }),
);

export const table = createRouter().get("table", "/table", shown, async (ctx) => {
  const { sort, team, page, format } = shown.of(ctx);
  const contacts = ctx.state.visitor.contacts
    .filter((each) => !team || each.team === team)
    .sort((a, b) => a[sort].localeCompare(b[sort]));
  const rows = contacts.slice((page - 1) * 6, page * 6);
  const part = fragment("table", Table, { rows, sort, team, page, hasMore: page * 6 < contacts.length });
  await ctx.view(
    Page,
    { contacts },
    { fragments: [part], expose: "contacts", as: format, fileName: "contacts" },
  );
});
