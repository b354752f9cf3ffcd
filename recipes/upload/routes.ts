import { createRouter, form } from "koa-waymark";
import * as z from "zod";
import Page from "./page.marko";

const report = form(z.object({ title: z.string().trim().min(1), file: z.file().mime(["text/plain"]) }), {
  limits: { fileBytes: 100_000 },
  tempFiles: true,
});

export const upload = createRouter({ prefix: "/upload" })
  .get("upload", "")
  .post("upload.send", "")
  .handle({
    upload: (ctx) => ctx.view(Page, { form: report.blank() }),
    "upload.send": async (ctx) => {
      const sent = await report.read(ctx);
      if (!sent.valid) return ctx.view(Page, { form: sent });
      const { title, file } = sent.values;
      ctx.flash(`${title}: ${file.name} has ${ctx.format.number(file.size)} bytes.`);
      ctx.redirectTo("upload");
    },
  });
