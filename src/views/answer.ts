import type { Visit } from "../app/visit.ts";
import { forward } from "../app/forward.ts";
import { redirectTo } from "../app/redirect.ts";
import { sendFragment } from "../fragments/answer.ts";
import type { Fragment } from "../fragments/fragment.ts";
import { mayFillLate } from "../fragments/no-script.ts";
import { Slots } from "../fragments/slots.ts";
import { gateOf } from "../guards/gate.ts";
import { after, type MaybeAsync } from "../maybe-async.ts";
import { refuseUnknownOptions } from "../unknown-options.ts";
import { sendData } from "./data.ts";
import { ignoreUnused } from "./ignore-unused.ts";
import { sendHeadersOnly, sendMarkup } from "./render.ts";
import type { View } from "./view-types.ts";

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
  visit: Visit,
  view: View<never>,
  model: object,
  options: ViewOptions,
  globals?: object,
): MaybeAsync<void> {
  if (typeof view === "string") {
    if (view.startsWith("redirect:")) return redirectTo(visit, view.slice("redirect:".length), model);
    if (view.startsWith("forward:")) return forward(visit, view.slice("forward:".length), model);
  }
  refuseUnknownOptions("ctx.view()", options, ["fragments", "expose", "as"]);
  const { fragments = [], expose } = options;
  const { client, method } = visit;
  ignoreUnused(model);

  const type = negotiate(visit, options);
  if (type === undefined) return refuse(visit, options);
  if (type !== HTML) {
    if (method === "HEAD") return sendHeadersOnly(visit, `${type}; charset=utf-8`);
    return sendData(visit, type, expose!, model, fragments);
  }
  if (fragments.length === 0) return sendMarkup(visit, view, model, { globals });

  const slots = new Slots(visit, fragments, model);
  const targeted = client.target === undefined ? undefined : slots.withTarget(client.target);
  if (targeted) return sendFragment(visit, targeted, model, slots);
  slots.mayFillLate = mayFillLate(visit);
  if (method === "HEAD") return sendHeadersOnly(visit);
  return after(slots.start(), () => sendMarkup(visit, view, model, { slots, globals }));
}

function negotiate({ ctx, isFailing }: Visit, { as, expose }: ViewOptions): string | undefined {
  if (as) return as === "html" ? HTML : expose && DATA_TYPES.find((type) => type === `application/${as}`);
  const { accept = HTML } = ctx.req.headers;
  // Browsers and htmx put HTML first and unweighted, which nothing later in the list can beat.
  if (accept === HTML || accept === "*/*" || accept.startsWith("text/html,")) return HTML;
  // An error is better shown in a format that was not asked for than hidden behind a 406.
  return ctx.accepts(offered(expose)) || (isFailing || gateOf(ctx).refusal ? HTML : undefined);
}

function refuse({ ctx }: Visit, { expose }: ViewOptions): void {
  ctx.status = 406;
  ctx.type = "text";
  ctx.body = `Not Acceptable. This is available as ${offered(expose).join(", ")}.`;
}

function offered(expose: ViewOptions["expose"]): string[] {
  return expose ? [HTML, ...DATA_TYPES] : [HTML];
}
