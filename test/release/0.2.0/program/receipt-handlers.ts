import { tmpdir } from "node:os";
import type { Context } from "koa";
import { form, type FormOptions } from "koa-waymark";
import * as v from "valibot";
import ReceiptPage from "./views/receipt-page.marko";

const schema = v.object({ title: v.pipe(v.string(), v.nonEmpty()), scan: v.file() });

export async function takeReceipt(ctx: Context): Promise<void> {
  const options: FormOptions = { limits: { fileBytes: 100 }, tempFiles: ctx.query.folder ? tmpdir() : true };
  const sent = await form(schema, options).read(ctx);
  if (!sent.valid) return ctx.view(ReceiptPage, { form: sent });
  const { scan } = sent.values;
  ctx.body = { name: scan.name, text: await new Response(scan.stream()).text() };
}
