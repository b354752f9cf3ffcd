import type { Context } from "koa";
import { fragment, type LiveOptions } from "koa-waymark";
import Line from "./views/line.marko";

export async function followNews(ctx: Context): Promise<void> {
  const options: LiveOptions<{ text: string }> = {
    topic: ["news", "gossip"],
    current: () => fragment("news", Line, { text: "All the news" }),
    fragments: (change, topic) => [
      fragment("news", Line, { text: `${topic}: ${change.text}` }, { swap: "append" }),
    ],
  };
  await ctx.live(options);
}

export function postNews(ctx: Context): void {
  ctx.publish("news", { text: ctx.query.text });
  ctx.status = 204;
}

export async function countDown(ctx: Context): Promise<void> {
  await ctx.stream(async function* (signal) {
    for (const text of ["2", "1"]) if (!signal.aborted) yield fragment("count", Line, { text });
  });
}
