import type { Context } from "koa";

/** Whether the browser, Turbo or htmx 2's extension asks ahead of a click that may never come. */
export function isPrefetch(ctx: Context): boolean {
  return (
    isBrowsersPrefetch(ctx) || ctx.get("X-Sec-Purpose").includes("prefetch") || ctx.get("HX-Preloaded") !== ""
  );
}

/** Makes the click ask again, since the prefetched answer lacks a message that the user has to see. */
export function spoilPrefetch(ctx: Context, hasAddedMessage: boolean): void {
  ctx.set({ "Cache-Control": "no-store", "Waymark-Refetch": "true" });
  if (!hasAddedMessage || !isBrowsersPrefetch(ctx)) return;
  // A browser drops what it has prefetched only if that is an error.
  ctx.remove("Location");
  ctx.status = 503;
  ctx.body = "";
}

function isBrowsersPrefetch(ctx: Context): boolean {
  return ["Sec-Purpose", "Purpose"].some((name) => ctx.get(name).includes("prefetch"));
}
