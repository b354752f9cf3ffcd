import type { Context } from "koa";
import type { FormState } from "koa-waymark";
import type { Busy } from "./hashing-queue.ts";
import type { PasswordRefusal } from "./passwords.ts";
import type { Throttled } from "./throttle.ts";

const BUSY_RETRY_SECONDS = 5;

/** Rejects a form that may well be right, with the status and header that ask the client to try again later. */
export function askToRetry(
  ctx: Context,
  sent: { reject(message: string): FormState },
  refusal: Busy | Throttled,
): FormState {
  const isBusy = refusal.status === "busy";
  const seconds = isBusy ? BUSY_RETRY_SECONDS : refusal.waitSeconds;
  const state = sent.reject(isBusy ? ctx.t("password.busy") : ctx.t("password.throttled", { seconds }));
  ctx.status = isBusy ? 503 : 429;
  ctx.set("Retry-After", `${seconds}`);
  return state;
}

export function describeLength({ t }: Context, refusal: PasswordRefusal): string {
  if (refusal.status === "password-too-short") return t("password.tooShort", { min: refusal.min });
  return t("password.tooLong", { max: refusal.max });
}
