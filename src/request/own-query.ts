import type { WaymarkRequest } from "./request.ts";

/** Takes one of Waymark's own values out of the query, so that handlers, links and signatures never see it. */
export function takeQueryValue(request: WaymarkRequest, name: string): string | undefined {
  const { ctx, address } = request;
  if (!ctx.url.includes(`${name}=`)) return undefined;
  const isOwn = (pair: string): boolean => pair.startsWith(`${name}=`);
  const withoutOwn = (query: string): string =>
    query
      .split("&")
      .filter((pair) => !isOwn(pair))
      .join("&");
  const value = ctx.querystring.split("&").findLast(isOwn);
  ctx.querystring = withoutOwn(ctx.querystring);
  const rest = withoutOwn(address.search.slice(1));
  request.address = { path: address.path, search: rest && `?${rest}` };
  return value?.slice(name.length + 1);
}
