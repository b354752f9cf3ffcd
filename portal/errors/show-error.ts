import type { Context } from "koa";
import { isDatabaseUnavailable } from "../database/errors.ts";
import ErrorPage from "./error-page.marko";

export async function showError(ctx: Context, error: Error | undefined): Promise<void> {
  if (isDatabaseUnavailable(error)) {
    ctx.status = 503;
    ctx.set("Retry-After", "5");
  } else if (error && !("status" in error)) {
    // A guard that failed has refused with 403, but the fault is ours and not the user's.
    ctx.status = 500;
  }
  ctx.set("Cache-Control", "no-store");
  const { status } = ctx;
  const kind = kindOf(status);
  const model = {
    status,
    title: ctx.t(`error.${kind}.title`),
    message: isForUsers(error) ? error.message : ctx.t(`error.${kind}.text`),
    reference: status >= 500 ? ctx.state.requestId : undefined,
  };
  await ctx.view(ErrorPage, model, { expose: ["status", "message", "reference"] });
}

/** The status whose texts are shown. */
function kindOf(status: number): 400 | 403 | 404 | 500 | 503 {
  if (status === 403 || status === 404 || status === 503) return status;
  return status < 500 ? 400 : 500;
}

/** Koa sets `expose` on errors whose message is safe to show. */
function isForUsers(error: Error | undefined): error is Error {
  return error !== undefined && "expose" in error && error.expose === true;
}
