import type { ServerResponse } from "node:http";
import type { BaseResponse, Context, Response } from "koa";
import { WaymarkError } from "../base/errors.ts";
import { lateRedirect } from "../clients/late-redirect.ts";

const STREAMED = Symbol.for("koa-waymark.streamed");

/** Marks a response whose body Waymark is writing piece by piece. */
export function markStreamed(res: ServerResponse): void {
  Object.assign(res, { [STREAMED]: true });
}

/**
 * Makes a redirect throw once such a body is on its way, as setting a cookie does. Koa would put a new body in its
 * place, which breaks the connection off and tells nobody.
 */
export function refuseLateRedirects(prototype: BaseResponse): void {
  const { redirect } = prototype;
  prototype.redirect = function (this: Response, ...given: Parameters<BaseResponse["redirect"]>) {
    if (!isOnItsWay(this.res)) return redirect.apply(this, given);
    throw lateRedirect(given[0]);
  };
}

/** @throws WaymarkError if such a body is on its way, since a second answer would break the connection off too. */
export function refuseSecondAnswer({ res }: Context): void {
  if (!isOnItsWay(res)) return;
  throw new WaymarkError(
    "too-late",
    `A second answer, such as ctx.forward() or ctx.view(), came after the start of the first had been sent. ` +
      `Choose the answer in the handler, or throw to make one fragment fail.`,
  );
}

/** Undoes a redirect by a loader whose page is already shown, and gives the error that it is. */
export function takeBackRedirect(ctx: Context): WaymarkError | undefined {
  const location = ctx.response.get("Location");
  if (!location || ctx.status < 300 || ctx.status >= 400) return undefined;
  ctx.remove("Location");
  ctx.status = 200;
  return lateRedirect(location);
}

function isOnItsWay(res: ServerResponse): boolean {
  return res.headersSent && STREAMED in res;
}
