import type { Context, Next } from "koa";
import type { MaybeAsync } from "../base/maybe-async.ts";
import { perRequest } from "../request/per-request.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";
import { AnswerPromise } from "./answer-promise.ts";
import { refuseSecondAnswer } from "./too-late.ts";

const answersUnderWay = perRequest<AnswerPromise[]>("answers");

/** The step that gives a handler which forgets `await` its page, or its error, all the same. */
export async function awaitAnswers(ctx: Context, next: Next): Promise<void> {
  const request = requestOf(ctx);
  await next();
  if (answersUnderWay.get(request)) await finishAnswers(request);
}

/** Runs an answer, and remembers it for `awaitAnswers`. */
export function startAnswer(request: WaymarkRequest, send: () => MaybeAsync<void>): Promise<void> {
  let sent: MaybeAsync<void>;
  try {
    refuseSecondAnswer(request.ctx);
    request.noteAnsweringRoute();
    sent = send();
  } catch (error) {
    sent = Promise.reject(error);
  }
  if (!(sent instanceof Promise)) return Promise.resolve();
  const promise = AnswerPromise.following(sent);
  (answersUnderWay.get(request) ?? answersUnderWay.set(request, [])).push(promise);
  return promise;
}

/** Waits for the answers that have been started, until one has set the response. */
export async function finishAnswers(request: WaymarkRequest): Promise<void> {
  const { ctx } = request;
  const answers = answersUnderWay.get(request) ?? [];
  const isOpen = (): boolean =>
    ctx.body == null && ctx.respond !== false && !(ctx.status >= 204 && ctx.status < 400);
  while (answers.length > 0 && isOpen()) await answers.shift()!.finished();
}

export function forgetAnswers(request: WaymarkRequest): void {
  answersUnderWay.get(request)?.splice(0);
}
