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
  const kind = ([403, 404, 503] as const).find((each) => each === status) ?? (status < 500 ? 400 : 500);
  const model = {
    status,
    title: ctx.t(`error.${kind}.title`),
    message: (error as { expose?: boolean } | undefined)?.expose
      ? error!.message
      : ctx.t(`error.${kind}.text`),
    reference: status >= 500 ? ctx.state.requestId : undefined,
  };
  await ctx.view(ErrorPage, model, { expose: ["status", "message", "reference"] });
}
