import type { Context } from "koa";
import type { Client } from "koa-waymark";

export function describeClient(ctx: Context): void {
  const { kind, target, isBoosted, isRestoring, source, prompt, currentUrl }: Client = ctx.client;
  ctx.body = { kind, target, isBoosted, isRestoring, source, prompt, currentUrl };
}

export function instructClient(ctx: Context): void {
  const { client, links } = ctx;
  const url = links.to("help");
  if (ctx.query.leave === "refresh") client.refresh();
  else if (ctx.query.leave === "redirect") client.redirect(url);
  else if (ctx.query.leave === "visit") client.visit(url);
  else {
    client.trigger("saved", { id: 1 });
    client.pushUrl(url);
    client.replaceUrl(false);
    client.retarget("list");
    client.reswap("append");
    client.reselect("row");
  }
  ctx.body = "";
}
