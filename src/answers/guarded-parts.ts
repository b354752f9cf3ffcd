import type { AnyFragment } from "../render/fragment.ts";
import { perRequest } from "../request/per-request.ts";
import type { WaymarkRequest } from "../request/request.ts";

const guardedParts = perRequest<true>("guarded-parts");

/** Takes note of an answer's fragments. Their guards may be asked only after the headers have left. */
export function noteGuardedParts(request: WaymarkRequest, fragments: readonly AnyFragment[]): void {
  if (Array.isArray(fragments) && fragments.some(isGuarded)) guardedParts.set(request, true);
}

/** Whether the answer was given a fragment that has a guard. */
export function hasGuardedParts(request: WaymarkRequest): boolean {
  return guardedParts.get(request) === true;
}

function isGuarded(fragment: AnyFragment | undefined): boolean {
  return Boolean(fragment?.guard ?? fragment?.fragments?.some(isGuarded));
}
