import { createHash } from "node:crypto";
import type { ServerResponse } from "node:http";
import type { Context, Next } from "koa";
import { requestOf } from "../request/request.ts";

/** The headers for which one address has different markup. */
const VARIANT_HEADERS = [
  "waymark-nonce",
  "waymark-sent",
  "waymark-target",
  "hx-target",
  "hx-request-type",
  "turbo-frame",
  "accept",
];

/**
 * The step that keeps a page working when the app, or middleware around it, answers 304. The browser then shows the
 * markup that it has stored, whose scripts carry the nonce of that time.
 */
export function allowRevalidation(ctx: Context, next: Next): Promise<void> {
  const { headers } = ctx.req;
  if (ctx.method !== "GET") return next();
  if (headers["waymark-nonce"]) keepVariantsApart(ctx);
  else if (headers["if-none-match"] || headers["if-modified-since"]) keepStoredPolicy(ctx);
  return next();
}

/** The headers of a 304 replace the stored ones, so a policy with a new nonce would block the stored scripts. */
function keepStoredPolicy(ctx: Context): void {
  const request = requestOf(ctx);
  beforeHeaders(ctx.res, (status) => {
    if (status !== 304) return;
    for (const name of ["Content-Security-Policy", "Content-Security-Policy-Report-Only"])
      if (`${ctx.res.getHeader(name)}`.includes(request.nonce)) ctx.res.removeHeader(name);
  });
}

/**
 * An app gives a page and its fragments one ETag, and a browser offers the tag that it has stored whatever `Vary`
 * says. So markup that is swapped in gets a tag of its own, which the app never sees.
 */
function keepVariantsApart({ req: { headers }, res }: Context): void {
  const suffix = (): string => {
    const variant = VARIANT_HEADERS.map((name) => headers[name]).join();
    return `-${createHash("sha256").update(variant).digest("hex").slice(0, 12)}"`;
  };
  const offered = headers["if-none-match"];
  if (offered?.endsWith(suffix())) headers["if-none-match"] = offered.replaceAll(suffix(), '"');
  else if (offered) delete headers["if-none-match"];
  if (headers["if-modified-since"]) delete headers["if-modified-since"];
  beforeHeaders(res, () => {
    const tag = res.getHeader("ETag");
    if (tag) res.setHeader("ETag", `${tag}`.replace(/"$/, suffix()));
    res.removeHeader("Last-Modified");
  });
}

/** Middleware further out decides on the 304, after every step here has ended. */
function beforeHeaders(res: ServerResponse, adjust: (status: number) => void): void {
  const writeHead = res.writeHead.bind(res) as (status: number, ...rest: unknown[]) => ServerResponse;
  res.writeHead = (status: number, ...rest: unknown[]) => {
    adjust(status);
    return writeHead(status, ...rest);
  };
}
