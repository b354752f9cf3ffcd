import { STATUS_CODES } from "node:http";
import { gateOf } from "../guards/gate.ts";
import { attach } from "../app/context.ts";
import type { WaymarkRequest } from "../request/request.ts";

/** Headers that describe the answer which failed. The rest, such as cookies and `Vary`, still hold. */
const OF_THE_FAILED_ANSWER =
  /^(content-(?!security)|hx-|location$|etag$|last-modified$|cache-control$|expires$)/;

interface HttpError extends Error {
  status?: unknown;
  statusCode?: unknown;
  expose?: boolean;
  headers?: Record<string, string>;
}

/** Turns what a handler threw into an answer, and reports it. */
export async function answerError(request: WaymarkRequest, thrown: unknown): Promise<void> {
  const { ctx } = request;
  // What a loader throws because the client has left is no fault of the app.
  if (request.isClosed && (thrown as Error | undefined)?.name === "AbortError") return;
  // Without an error page, errors belong to the app's own middleware further up, or to Koa.
  if (ctx.headerSent || !request.site.options.errorPage) throw thrown;
  const error: HttpError = request.report(thrown);
  reset(request, statusOf(error));
  if (error.headers) ctx.set(error.headers);
  await showErrorPage(request, error);
  if (ctx.body == null) plainText(request, error.expose ? error.message : undefined);
}

/** Gives the error page to an answer that has an error's status and nothing to say, such as a refusal. */
export function answerStatus(request: WaymarkRequest): Promise<void> {
  // Makes Koa's default 404 a chosen one, which setting a body does not turn into 200.
  request.ctx.status = request.ctx.res.statusCode;
  return showErrorPage(request, gateOf(request.ctx).refusal?.error);
}

async function showErrorPage(request: WaymarkRequest, error: Error | undefined): Promise<void> {
  // The request may have gone on through another `waymark()`, whose links and menu are not this page's.
  attach(request.ctx, request);
  request.isFailing = true;
  request.answering.length = 0;
  try {
    await request.site.options.errorPage?.(request.ctx, error);
    await request.unawaitedAnswer();
  } catch (failure) {
    request.report(failure);
    reset(request, 500);
    plainText(request);
  }
}

export function statusOf({ status, statusCode }: HttpError): number {
  const code = status ?? statusCode;
  return typeof code === "number" && code >= 400 && code in STATUS_CODES ? code : 500;
}

export function reset({ ctx }: WaymarkRequest, status: number): void {
  for (const name of ctx.res.getHeaderNames()) if (OF_THE_FAILED_ANSWER.test(name)) ctx.remove(name);
  ctx.body = undefined;
  ctx.status = status;
}

function plainText({ ctx }: WaymarkRequest, message = STATUS_CODES[ctx.status]): void {
  ctx.type = "text";
  ctx.body = message;
}
