import { ignoreUnused } from "../base/ignore-unused.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import type { Fragment } from "../render/fragment.ts";
import { Slots } from "../render/slots.ts";
import type { View } from "../render/view-types.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { sendData } from "./data.ts";
import { deferralOf } from "./deferral.ts";
import { forward } from "./forward.ts";
import { sendTargeted } from "./fragments.ts";
import { noteGuardedParts } from "./guarded-parts.ts";
import { mayFillLate } from "./in-order.ts";
import { sendHeadersOnly, sendMarkup } from "./markup.ts";
import { type DataOptions, HTML, negotiate, refuseAsUnacceptable } from "./negotiate.ts";
import { redirectView } from "./redirect.ts";
import { pageTarget } from "./script.ts";
import { setViewStatus } from "./status.ts";

export interface ViewOptions<Model = never> extends DataOptions {
  /** The page's named parts. A request that targets one gets that part alone. */
  fragments?: readonly Fragment<Model>[];
  /**
   * The answer's status, such as 404. By default what `ctx.status` has been set to, or else 200.
   * A `redirect:` view takes a redirect's: by default 302 after GET and HEAD, and 303 after anything else.
   */
  status?: number | undefined;
}

/** Answers with a view: as a page, as the one fragment that was targeted, or as data. */
export function sendView(
  request: WaymarkRequest,
  view: View<never>,
  model: object,
  options: ViewOptions,
  globals?: object,
): MaybeAsync<void> {
  if (typeof view === "string" && view.startsWith("redirect:"))
    return redirectView(request, view.slice("redirect:".length), model, options?.status);
  setViewStatus(request, options?.status);
  if (typeof view === "string" && view.startsWith("forward:"))
    return forward(request, view.slice("forward:".length), model);
  refuseUnknownOptions("ctx.view()", options, ["fragments", "expose", "as", "formats", "fileName", "status"]);
  const { fragments = [] } = options;
  const { method } = request;
  ignoreUnused(model);
  noteGuardedParts(request, fragments);

  const offer = negotiate(request, options, (options.status ?? 200) >= 400);
  if (offer === undefined) return refuseAsUnacceptable(request, options);
  if (offer !== HTML) return sendData(request, offer, options, model, fragments);
  if (fragments.length === 0) return sendMarkup(request, view, model, { globals });

  const slots = new Slots(request, fragments, model, deferralOf(request));
  const target = pageTarget(request);
  const targeted = target === undefined ? undefined : slots.withTarget(target);
  if (targeted) return sendTargeted(request, targeted, slots);
  const markup = { slots, globals, mayFillLate: mayFillLate(request) };
  if (method === "HEAD") return sendHeadersOnly(request);
  return after(slots.start(), () => sendMarkup(request, view, model, markup));
}
