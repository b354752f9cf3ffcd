import { STATUS_CODES } from "node:http";
import { gateOf } from "../guards/gate.ts";
import { attach } from "./context.ts";
import type { Visit } from "./visit.ts";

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
export async function answerError(visit: Visit, thrown: unknown): Promise<void> {
  const { ctx } = visit;
  // What a loader throws because the client has left is no fault of the app.
  if (visit.isClosed && (thrown as Error | undefined)?.name === "AbortError") return;
  // Without an error page, errors belong to the app's own middleware further up, or to Koa.
  if (ctx.headerSent || !visit.site.options.errorPage) throw thrown;
  const error: HttpError = visit.report(thrown);
  reset(visit, statusOf(error));
  if (error.headers) ctx.set(error.headers);
  await showErrorPage(visit, error);
  if (ctx.body == null) plainText(visit, error.expose ? error.message : undefined);
}

/** Gives the error page to an answer that has an error's status and nothing to say, such as a refusal. */
export function answerStatus(visit: Visit): Promise<void> {
  // Makes Koa's default 404 a chosen one, which setting a body does not turn into 200.
  visit.ctx.status = visit.ctx.res.statusCode;
  return showErrorPage(visit, gateOf(visit.ctx).refusal?.error);
}

async function showErrorPage(visit: Visit, error: Error | undefined): Promise<void> {
  // The request may have gone on through another `waymark()`, whose links and menu are not this page's.
  attach(visit.ctx, visit);
  visit.isFailing = true;
  visit.answering.length = 0;
  try {
    await visit.site.options.errorPage?.(visit.ctx, error);
    await visit.unawaitedAnswer();
  } catch (failure) {
    visit.report(failure);
    reset(visit, 500);
    plainText(visit);
  }
}

export function statusOf({ status, statusCode }: HttpError): number {
  const code = status ?? statusCode;
  return typeof code === "number" && code >= 400 && code in STATUS_CODES ? code : 500;
}

export function reset({ ctx }: Visit, status: number): void {
  for (const name of ctx.res.getHeaderNames()) if (OF_THE_FAILED_ANSWER.test(name)) ctx.remove(name);
  ctx.body = undefined;
  ctx.status = status;
}

function plainText({ ctx }: Visit, message = STATUS_CODES[ctx.status]): void {
  ctx.type = "text";
  ctx.body = message;
}
