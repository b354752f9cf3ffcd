import type { ServerResponse } from "node:http";
import type { BaseResponse, Response } from "koa";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";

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
    if (!this.headerSent || !(STREAMED in this.res)) return redirect.apply(this, given);
    throw new WaymarkError(
      "too-late",
      `The redirect to ${quote(given[0])} came after the start of the answer had been sent. ` +
        `Decide it in a guard, or in the handler before ctx.view().`,
    );
  };
}
