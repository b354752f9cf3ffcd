import { createRouter, form } from "koa-waymark";
import * as z from "zod";
import Page from "./page.marko";

const item = z.object({ article: z.string().min(1), count: z.int().min(1) });
const order = form(z.object({ items: z.array(item).min(1) }));

export const formRows = createRouter({ prefix: "/form-rows" })
  .get("rows", "")
  .post("rows.send", "")
  .handle({
    rows: (ctx) => ctx.view(Page, { form: order.filled({ items: [{ article: "Tea", count: 2 }] }) }),
    "rows.send": async (ctx) => {
      const sent = await order.read(ctx);
      if (!sent.valid) return ctx.view(Page, { form: sent });
      ctx.flash(
        `Ordered ${sent.values.items.map(({ article, count }) => `${count} × ${article}`).join(", ")}.`,
      );
      ctx.redirectTo("rows");
    },
  });
