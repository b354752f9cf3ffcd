import { createRouter, query } from "koa-waymark";
import * as z from "zod";
import Page from "./page.marko";
import Reminder from "./reminder.marko";
import { renderer } from "./renderer.ts";

const reader = query(z.object({ locale: z.enum(["en", "de"]).default("en") }));

export const mail = createRouter({ prefix: "/mail" })
  .get("mail", "", reader)
  .get("mail.pay", "/:club/pay")
  .handle({
    mail: async (ctx) => {
      // A renderer has no request, so it is told the locale, the state, and the parameters that `defaults` reads.
      const options = { ...reader.of(ctx), state: ctx.state, params: { club: "chess" } };
      // A real app would give this to its mailer, perhaps from a job.
      const html = await renderer.render(Reminder, { name: "Ada", cents: 123_450 }, options);
      await ctx.view(Page, { html });
    },
    "mail.pay": (ctx) => ctx.redirectTo("mail"),
  });
