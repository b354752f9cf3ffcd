import { perRequest } from "../request/per-request.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { isFailing } from "./error-page.ts";

const followsUp = perRequest<true>("follow-up");

/** Takes note that a page's handler has run again for a page that is already shown: for a lazy slot, or for its stream. */
export function answerAsFollowUp(request: WaymarkRequest): void {
  followsUp.set(request, true);
  // A status such as 404 was meant for the page. The browser script would take it to mean that this request has failed.
  if (!isFailing(request)) request.ctx.status = 200;
}

export function isFollowUp(request: WaymarkRequest): boolean {
  return followsUp.get(request) === true;
}
