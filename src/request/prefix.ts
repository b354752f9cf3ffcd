import type { Context } from "koa";
import { vary } from "../base/vary.ts";
import { toPrefix } from "../links/settings.ts";

export interface Position {
  /** What the browser sees before the routes' own paths. */
  readonly prefix: string;
  /** The path that the routes should see. */
  readonly path: string;
}

/**
 * Works out a request's prefix from a proxy's header, the configured base, and koa-mount, in that order.
 * The base may arrive in the path, or have been taken off by a proxy or a mount; it counts once either way.
 */
export function locate(ctx: Context, base: string): Position {
  const forwarded = forwardedPrefix(ctx);
  const mount = mountPrefix(ctx);
  const { path } = ctx;
  if (base === "" || isUnder(mount, base)) return { prefix: forwarded + mount, path };
  const prefix = (forwarded === base ? "" : forwarded) + base + mount;
  return { prefix, path: mount === "" ? withoutPrefix(path, base) : path };
}

export function isUnder(path: string, prefix: string): boolean {
  return path.startsWith(prefix) && (path.length === prefix.length || path[prefix.length] === "/");
}

/** A path that is not under the prefix stays as it is. */
export function withoutPrefix(path: string, prefix: string): string {
  return isUnder(path, prefix) ? path.slice(prefix.length) || "/" : path;
}

function forwardedPrefix(ctx: Context): string {
  if (!ctx.app.proxy) return "";
  vary(ctx, "X-Forwarded-Prefix");
  return toPrefix(ctx.get("X-Forwarded-Prefix")) ?? "";
}

/** `ctx.mountPath` names only the innermost mount, so the whole prefix is what is gone from the path. */
function mountPrefix(ctx: Context): string {
  if (!ctx.mountPath) return "";
  const whole = ctx.originalUrl.split("?", 1)[0]!;
  const rest = ctx.path === "/" && !whole.endsWith("/") ? "" : ctx.path;
  return (whole.endsWith(rest) && toPrefix(whole.slice(0, whole.length - rest.length))) || "";
}
