import type Koa from "koa";
import type { Middleware } from "koa";
import { WaymarkError } from "../base/errors.ts";
import { SITE, type Site } from "../request/site.ts";

/** What `waymark()` returned, or a Koa app that uses it directly. */
export type Inspectable = Middleware | Koa;

export function siteOf(given: Inspectable): Site {
  const site = findSite(given);
  if (site) return site;
  throw new WaymarkError(
    "invalid-option",
    "Pass what waymark() returned, or the Koa app that uses it. Behind koa-mount only the first works.",
  );
}

export function findSite(given: Inspectable | string): Site | undefined {
  const { middleware } = (given ?? {}) as Koa;
  const candidates: unknown[] = Array.isArray(middleware) ? middleware : [given];
  return candidates.map((each) => (each as { [SITE]?: Site } | undefined)?.[SITE]).find(Boolean);
}
