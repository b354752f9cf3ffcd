import type { WaymarkRequest } from "../request/request.ts";
import { forward } from "./forward.ts";
import { redirectTo } from "./redirect.ts";
import { sendTargeted } from "./fragments.ts";
import type { Fragment } from "../render/fragment.ts";
import { mayFillLate } from "./in-order.ts";
import { Slots } from "../render/slots.ts";
import { gateOf } from "../guards/gate.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { sendData } from "./data.ts";
import { ignoreUnused } from "../base/ignore-unused.ts";
import { sendHeadersOnly, sendMarkup } from "./markup.ts";
import type { View } from "../render/view-types.ts";
import { isFailing } from "./error-page.ts";
import { noteGuardedParts } from "./guarded-parts.ts";
import { deferralOf } from "./deferral.ts";

export interface ViewOptions<Model = never> {
  /** The page's named parts. A request that targets one gets that part alone. */
  fragments?: readonly Fragment<Model>[];
  /** The keys that JSON and XML answers hold. Without this, the view is HTML only. */
  expose?: readonly string[];
  /** Decides instead of the `Accept` header, as for a download link. */
  as?: "html" | "json" | "xml";
}

const HTML = "text/html";
const DATA_TYPES = ["application/json", "application/xml", "text/xml"];

/** Answers with a view: as a page, as the one fragment that was targeted, or as data. */
export function sendView(
  request: WaymarkRequest,
  view: View<never>,
  model: object,
  options: ViewOptions,
  globals?: object,
): MaybeAsync<void> {
  if (typeof view === "string") {
    if (view.startsWith("redirect:")) return redirectTo(request, view.slice("redirect:".length), model);
    if (view.startsWith("forward:")) return forward(request, view.slice("forward:".length), model);
  }
  refuseUnknownOptions("ctx.view()", options, ["fragments", "expose", "as"]);
  const { fragments = [], expose } = options;
  const { client, method } = request;
  ignoreUnused(model);
  noteGuardedParts(request, fragments);

  const type = negotiate(request, options);
  if (type === undefined) return refuse(request, options);
  if (type !== HTML) {
    if (method === "HEAD") return sendHeadersOnly(request, `${type}; charset=utf-8`);
    return sendData(request, type, expose!, model, fragments);
  }
  if (fragments.length === 0) return sendMarkup(request, view, model, { globals });

  const slots = new Slots(request, fragments, model, deferralOf(request));
  const targeted = client.target === undefined ? undefined : slots.withTarget(client.target);
  if (targeted) return sendTargeted(request, targeted, slots);
  const markup = { slots, globals, mayFillLate: mayFillLate(request) };
  if (method === "HEAD") return sendHeadersOnly(request);
  return after(slots.start(), () => sendMarkup(request, view, model, markup));
}

function negotiate(request: WaymarkRequest, { as, expose }: ViewOptions): string | undefined {
  const { ctx } = request;
  if (as) return as === "html" ? HTML : expose && DATA_TYPES.find((type) => type === `application/${as}`);
  const { accept = HTML } = ctx.req.headers;
  // Browsers and htmx put HTML first and unweighted, which nothing later in the list can beat.
  if (accept === HTML || accept === "*/*" || accept.startsWith("text/html,")) return HTML;
  // An error is better shown in a format that was not asked for than hidden behind a 406.
  return ctx.accepts(offered(expose)) || (isFailing(request) || gateOf(ctx).refusal ? HTML : undefined);
}

function refuse({ ctx }: WaymarkRequest, { expose }: ViewOptions): void {
  ctx.status = 406;
  ctx.type = "text";
  ctx.body = `Not Acceptable. This is available as ${offered(expose).join(", ")}.`;
}

function offered(expose: ViewOptions["expose"]): string[] {
  return expose ? [HTML, ...DATA_TYPES] : [HTML];
}
