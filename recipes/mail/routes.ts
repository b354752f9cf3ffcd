import { createRouter, query } from "koa-waymark";
import * as z from "zod";
import Page from "./page.marko";
import Reminder from "./reminder.marko";
import { renderer } from "./renderer.ts";

const reader = query(z.object({ locale: z.enum(["en", "de"]).default("en") }));

export const mail = createRouter().get("mail", "/mail", reader, async (ctx) => {
  // A real app would give this to its mailer, perhaps from a job.
  const html = await renderer.render(Reminder, { id: 1, name: "Ada", cents: 123_450 }, reader.of(ctx));
  await ctx.view(Page, { html });
});
