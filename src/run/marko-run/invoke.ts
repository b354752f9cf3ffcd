import { Readable } from "node:stream";
import type { ReadableStream as NodeStream } from "node:stream/web";
import type { Context, Middleware } from "koa";
import { invoke, match } from "virtual:waymark/file-routes";
import { sendView } from "../../answers/view.ts";
import { isRead } from "../../base/methods.ts";
import type { View } from "../../render/view-types.ts";
import { isUnder } from "../../request/prefix.ts";
import { type WaymarkRequest, requestOf } from "../../request/request.ts";

interface Page {
  readonly template: View<never>;
  readonly input: object;
  readonly context: object;
}

/** Runs one file route. Its middleware and handlers are @marko/run's; its page is rendered like any view. */
export function invokeFileRoute(path: string): Middleware {
  return async (ctx, next) => {
    const found = match(ctx.method, ctx.path);
    // The guards that have run are those of `path`, so no other file may answer.
    if (found?.path !== path) return next();
    const request = requestOf(ctx);

    let page: Page | undefined;
    let failure: { error: unknown } | undefined;
    const handler: typeof found.handler = async (context, rest) => {
      const render = (template: View<never>, input: object, init?: ResponseInit): Response => {
        page = { template, input, context };
        return new Response(null, {
          ...init,
          headers: { ...Object.fromEntries(new Headers(init?.headers)), [PAGE]: "1" },
        });
      };
      Object.assign(context, request.viewGlobals(), { render });
      try {
        return await found.handler(context, rest);
      } catch (error) {
        if (!(error instanceof Error)) throw error;
        failure = { error };
        return new Response(null, { status: 500 });
      }
    };

    const platform = { request: ctx.req, response: ctx.res, ctx };
    const response = await invoke({ ...found, handler }, toRequest(ctx), platform);
    if (failure) throw failure.error;
    if (!response) return next();
    copyHead(request, response);
    if (page && response.headers.has(PAGE))
      return sendView(request, page.template, page.input, {}, page.context);
    if (response.body) ctx.body = Readable.fromWeb(response.body as NodeStream);
  };
}

/** Marks the response that stands for the page, which middleware may copy or replace. */
const PAGE = "waymark-page";

/** Handlers see the path without the prefix, as Koa's do. */
function toRequest(ctx: Context): Request {
  const headers = new Headers();
  for (const [name, value] of Object.entries(ctx.headers)) if (name[0] !== ":") headers.set(name, `${value}`);
  const body = isRead(ctx.method) ? undefined : (Readable.toWeb(ctx.req) as ReadableStream);
  const origin = URL.parse(`${ctx.protocol}://${ctx.host}`)?.origin ?? "http://localhost";
  return new Request(origin + ctx.path + ctx.search, {
    method: ctx.method,
    headers,
    body,
    duplex: "half",
  } as RequestInit);
}

/** `ctx.body = response` would join the cookies into one header, and lose Koa's own. */
function copyHead({ ctx, prefix }: WaymarkRequest, { status, headers }: Response): void {
  ctx.status = status;
  for (const cookie of headers.getSetCookie()) ctx.append("Set-Cookie", cookie);
  for (const [name, value] of headers) {
    if (name === "vary") ctx.vary(value);
    else if (name === "location") ctx.set(name, withPrefix(ctx, prefix, value));
    else if (name !== "set-cookie" && name !== PAGE) ctx.set(name, value);
  }
}

/** @marko/run makes a redirect absolute from the Host header, and knows no prefix. */
function withPrefix(ctx: Context, prefix: string, location: string): string {
  const url = URL.parse(location);
  if (url?.host !== ctx.host || url.pathname.startsWith("//")) return location;
  return (isUnder(url.pathname, prefix) ? "" : prefix) + url.pathname + url.search + url.hash;
}
