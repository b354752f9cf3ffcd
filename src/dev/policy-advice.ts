import type { Middleware } from "koa";
import { allowsInlineScript } from "../base/csp.ts";
import { requestOf } from "../request/request.ts";

/** Says once what to change when a page goes out under a policy that blocks the scripts which Waymark writes. */
export function adviseOnPolicy(): Middleware {
  let hasAdvised = false;
  return async (ctx, next) => {
    const request = requestOf(ctx);
    await next();
    if (hasAdvised || ctx.type !== "text/html" || ctx.status !== 200 || ctx.get("Sec-Fetch-Dest") === "empty")
      return;
    // Middleware further up may still set a policy.
    request.onClose(() => {
      if (hasAdvised || allowsInlineScript(ctx.res, request.nonce)) return;
      hasAdvised = true;
      console.warn(
        `The Content-Security-Policy of ${ctx.method} ${ctx.originalUrl} has no nonce that Waymark can use. ` +
          `So slow fragments hold their page up, interactive Marko tags do not start, and <try> stays at its ` +
          `placeholder. Leave the policy to Waymark with helmet({ contentSecurityPolicy: false }), or put a ` +
          `fresh nonce of 16 bytes or more into script-src before waymark() runs, or write the policy as ` +
          `waymark({ csp: (nonce) => \`script-src 'self' 'nonce-\${nonce}'\` }).`,
      );
    });
  };
}
