import { setTimeout } from "node:timers/promises";
import { isRead } from "../base/methods.ts";
import type { Deferral } from "../render/rendering.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { isFailing } from "./error-page.ts";
import { askAgainInOrder, mayFillLate } from "./in-order.ts";

/** Milliseconds that a visit waits for its fragments. Most are there by then, and need no second request. */
const PATIENCE = 100;

/** How a view's lazy and slow fragments are left for later. Undefined if a second request could not get them. */
export function deferralOf(request: WaymarkRequest): Deferral | undefined {
  const { client } = request;
  if (!isRead(request.method) || isFailing(request)) return undefined;
  const url = (): string => request.links.current();
  if (client.kind === "plain") {
    if (!mayFillLate(request)) return undefined;
    return { url, withoutScripts: () => askAgainInOrder(request), patience: undefined };
  }
  // Only the browser script sends a nonce. Back needs the whole page at once, to return to the same place in it.
  const isVisit =
    client.pageNonce !== undefined &&
    client.target === undefined &&
    !client.isRestoring &&
    (client.kind === "turbo" || client.isBoosted) &&
    !client.waitsForAll;
  let waited: Promise<void> | undefined;
  return {
    url,
    withoutScripts: () => "",
    patience: isVisit ? () => (waited ??= setTimeout(PATIENCE)) : undefined,
  };
}
