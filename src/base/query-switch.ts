import type { Context } from "koa";

/** Takes one of Waymark's own values out of the query, so that handlers, links and signatures never see it. */
export function takeQueryValue(ctx: Context, name: string): string | undefined {
  if (!ctx.url.includes(`${name}=`)) return undefined;
  const pairs = ctx.querystring.split("&");
  const isOwn = (pair: string): boolean => pair.startsWith(`${name}=`);
  ctx.querystring = pairs.filter((pair) => !isOwn(pair)).join("&");
  return pairs.findLast(isOwn)?.slice(name.length + 1);
}
