import type { WaymarkRequest } from "../request/request.ts";

/** Sets the Content-Security-Policy, unless the app already has. */
export function setPolicy(request: WaymarkRequest): void {
  const { ctx, site } = request;
  if (site.policy && !ctx.res.hasHeader("Content-Security-Policy"))
    ctx.res.setHeader("Content-Security-Policy", site.policy(request.nonce, ctx));
}
