import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { isRedirectStatus } from "./redirect.ts";

const WITHOUT_BODY = [204, 205, 304];

/**
 * Gives the answer the option `status` of a view that is no redirect.
 * @throws WaymarkError for a status with which no client would show the view.
 */
export function setViewStatus({ ctx }: WaymarkRequest, status: number | undefined): void {
  if (status === undefined) return;
  const refuse = (reason: string): never => {
    throw new WaymarkError("invalid-option", `ctx.view() got the status ${quote(status)}, which ${reason}.`);
  };
  if (!Number.isInteger(status) || status < 200 || status > 599) refuse("is no whole number from 200 to 599");
  if (isRedirectStatus(status)) refuse('is for a "redirect:" view or ctx.redirectTo()');
  if (WITHOUT_BODY.includes(status)) refuse(`has no body. Write ctx.status = ${status}, and render no view`);
  ctx.status = status;
}
