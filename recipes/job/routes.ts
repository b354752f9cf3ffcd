import { setTimeout } from "node:timers/promises";
import type { Context } from "koa";
import { createRouter, fragment } from "koa-waymark";
import Page from "./page.marko";
import Progress from "./progress.marko";

async function runJob({ state: { visitor }, publish }: Context): Promise<void> {
  for (let percent = 0; percent <= 100; percent += 10) {
    visitor.progress = percent;
    publish(`job:${visitor.id}`);
    await setTimeout(150);
  }
}

export const job = createRouter({ prefix: "/job" })
  .get("job", "")
  .post("job.start", "")
  .handle({
    job: async (ctx) => {
      const { visitor } = ctx.state;
      const progress = fragment("progress", Progress, () => ({ percent: visitor.progress }), {
        live: `job:${visitor.id}`,
      });
      await ctx.view(Page, {}, { fragments: [progress] });
    },
    "job.start": (ctx) => {
      if ((ctx.state.visitor.progress ?? 100) === 100) runJob(ctx).catch(console.error);
      ctx.redirectTo("job");
    },
  });
