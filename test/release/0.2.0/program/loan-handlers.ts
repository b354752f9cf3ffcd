import type { Context } from "koa";
import { form } from "koa-waymark";
import { z } from "zod";
import LoanPage from "./views/loan-page.marko";

const SHELVES = { garden: ["Top", "Floor"], wood: ["Bench", "Wall"] };

const loan = form(
  z.object({
    step: z.int().default(1),
    name: z.string().min(3),
    purpose: z.string().default(""),
    area: z.enum(["garden", "wood"]),
    shelf: z.string(),
    span: z.enum(["day", "week"]),
    extras: z.array(z.string()),
    insured: z.boolean(),
    items: z.array(z.object({ tool: z.string().min(1), count: z.int().default(1) })),
  }),
);

export async function showLoan(ctx: Context): Promise<void> {
  const state = loan.filled({
    name: "Ada",
    area: "garden",
    shelf: "Top",
    span: "day",
    items: [{ tool: "Axe", count: 2 }],
  });
  await ctx.view(LoanPage, { form: state, shelves: SHELVES.garden });
}

export async function sendLoan(ctx: Context): Promise<void> {
  const sent = await loan.read(ctx);
  const { draft, redrawn } = sent;
  ctx.set("X-Sent", JSON.stringify({ draft, redrawn, errors: sent.errors.length }));
  if (sent.valid) ctx.body = { values: sent.values, path: ctx.path };
  else await ctx.view(LoanPage, { form: sent, shelves: SHELVES[draft.area ?? "garden"] });
}
