import { createRouter, csv, query } from "koa-waymark";
import * as z from "zod";
import Page from "./page.marko";

const asked = query(
  z.object({
    format: z.enum(["csv", "json", "ndjson"]).optional(),
    // Without it, the separator is the one that spreadsheets expect in the reader's locale.
    separator: z.enum([",", ";"]).optional(),
  }),
);

export const downloads = createRouter({ prefix: "/downloads" })
  .get("downloads", "", asked)
  // An address that other people's scripts still have.
  .get("downloads.moved", "/contacts.csv")
  .handle({
    downloads: async (ctx) => {
      const { format, separator } = asked.of(ctx);
      await ctx.view(
        Page,
        { contacts: ctx.state.visitor.contacts },
        { expose: "contacts", as: format, formats: { csv: csv({ separator }) }, fileName: "contacts" },
      );
    },
    "downloads.moved": (ctx) => ctx.view("redirect:/downloads?format=csv&separator=,", {}, { status: 301 }),
  });
