import { STATUS_CODES } from "node:http";
import type { Context, Middleware } from "koa";
import { gateOf } from "../guards/gate.ts";
import { perRequest } from "../request/per-request.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";
import { finishAnswers, forgetAnswers } from "./unawaited.ts";

/** Headers that describe the answer which failed. The rest, such as cookies and `Vary`, still hold. */
const OF_THE_FAILED_ANSWER =
  /^(content-(?!security)|hx-|location$|etag$|last-modified$|cache-control$|expires$)/;

interface HttpError extends Error {
  status?: unknown;
  statusCode?: unknown;
  expose?: boolean;
  headers?: Record<string, string>;
}

export type ErrorPage = (ctx: Context, error: Error | undefined) => void;

const showsErrorPage = perRequest<true>("error-page");

/** The step that turns what a handler threw, and an error's status that has no body, into the app's error page. */
export function errorPages(errorPage: ErrorPage | undefined): Middleware {
  return async (ctx, next) => {
    const request = requestOf(ctx);
    try {
      await next();
    } catch (thrown) {
      return answerError(request, errorPage, thrown);
    }
    if (!errorPage || ctx.status < 400 || !isUnanswered(ctx)) return;
    // Makes Koa's default 404 a chosen one, which setting a body does not turn into 200.
    ctx.status = ctx.res.statusCode;
    await showErrorPage(request, errorPage, gateOf(ctx).refusal?.error);
  };
}

/** Whether it is the error page that is answering. */
export function isFailing(request: WaymarkRequest): boolean {
  return showsErrorPage.get(request) === true;
}

async function answerError(
  request: WaymarkRequest,
  errorPage: ErrorPage | undefined,
  thrown: unknown,
): Promise<void> {
  const { ctx } = request;
  // What a loader throws because the client has left is no fault of the app.
  if (request.isClosed && (thrown as Error | undefined)?.name === "AbortError") return;
  // Without an error page, errors belong to the app's own middleware further up, or to Koa.
  if (ctx.headerSent || !errorPage) throw thrown;
  const error: HttpError = request.report(thrown);
  reset(request, statusOf(error));
  if (error.headers) ctx.set(error.headers);
  await showErrorPage(request, errorPage, error);
  if (ctx.body == null) plainText(request, error.expose ? error.message : undefined);
}

async function showErrorPage(
  request: WaymarkRequest,
  errorPage: ErrorPage,
  error: Error | undefined,
): Promise<void> {
  // The request may have gone on through another `waymark()`, whose links and menu are not this page's.
  request.attach();
  showsErrorPage.set(request, true);
  forgetAnswers(request);
  try {
    await errorPage(request.ctx, error);
    await finishAnswers(request);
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

function isUnanswered(ctx: Context): boolean {
  return ctx.body == null && ctx.respond !== false && !ctx.headerSent;
}
