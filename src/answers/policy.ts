import { allowsInlineScript } from "../base/csp.ts";
import type { WaymarkRequest } from "../request/request.ts";

/** Sets the Content-Security-Policy, unless the app already has. */
export function setPolicy(request: WaymarkRequest): void {
  const { ctx, site } = request;
  if (site.policy && !ctx.res.hasHeader("Content-Security-Policy"))
    ctx.res.setHeader("Content-Security-Policy", site.policy(request.nonce, ctx));
}

/** Whether the app's own policy, such as Helmet's default, stops the inline scripts that Waymark and Marko write. */
export function blocksOwnScripts(request: WaymarkRequest): boolean {
  const { ctx, site } = request;
  if (site.hasOwnPolicy) setPolicy(request);
  return ctx.res.hasHeader("Content-Security-Policy") && !allowsInlineScript(ctx.res, request.nonce);
}
