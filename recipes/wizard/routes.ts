import { createRouter, form } from "koa-waymark";
import * as z from "zod";
import Page from "./page.marko";

const name = z.string().trim().min(1);
const signUp = form(
  z.discriminatedUnion("step", [
    z.object({ step: z.literal("name"), name, email: z.string() }),
    z.object({ step: z.literal("email"), name, email: z.email() }),
  ]),
);

export const wizard = createRouter({ prefix: "/wizard" })
  .get("wizard", "")
  .post("wizard.send", "")
  .handle({
    wizard: (ctx) => ctx.view(Page, { form: signUp.filled({ step: "name" }), step: "name" }),
    "wizard.send": async (ctx) => {
      const sent = await signUp.read(ctx);
      if (!sent.valid) return ctx.view(Page, { form: sent, step: sent.draft.step });
      if (sent.values.step === "name")
        return ctx.view(Page, { form: signUp.filled({ ...sent.values, step: "email" }), step: "email" });
      ctx.flash(`Welcome, ${sent.values.name}. We will write to ${sent.values.email}.`);
      ctx.redirectTo("wizard");
    },
  });
