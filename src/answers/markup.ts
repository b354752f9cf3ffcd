import { Readable } from "node:stream";
import { isDocument } from "../base/html-tokens.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { falseTags } from "../clients/false-tags.ts";
import { prefixAssets } from "../marko/assets.ts";
import { lateScripts } from "../marko/late-scripts.ts";
import { withoutPreload } from "../marko/preload.ts";
import { newRenderId } from "../marko/render-id.ts";
import { chain, type Filter } from "../marko/sink.ts";
import type { SlotSource } from "../render/rendering.ts";
import { startRender } from "../render/start-render.ts";
import { traceRender } from "../render/traces.ts";
import type { View } from "../render/view-types.ts";
import { perRequest } from "../request/per-request.ts";
import type { WaymarkRequest } from "../request/request.ts";
import { askAgainInOrder } from "./in-order.ts";
import { PageStream } from "./page-stream.ts";
import { blocksOwnScripts, setPolicy } from "./policy.ts";
import { markAsPage, wasRedirected } from "./script.ts";

const HTML_IN_UTF8 = "text/html; charset=utf-8";

const streamsPage = perRequest<true>("streams-page");

export interface MarkupOptions {
  /** What a trace calls this render. By default "page". */
  readonly name?: string;
  readonly slots?: SlotSource | undefined;
  /** Whether a slow fragment may be sent after the rest of its page. */
  readonly mayFillLate?: boolean;
  /** For a fragment that is sent alone: the markup before and behind it, and what stands for it if it is empty. */
  readonly around?: readonly [before: string, behind: string, ifEmpty: string];
  /** Further values for Marko's `$global`. */
  readonly globals?: object | undefined;
}

/** Streams a view as the response's body. Resolves when the first piece is ready, and fails only before that. */
export function sendMarkup(
  request: WaymarkRequest,
  view: View<never>,
  model: object,
  options: MarkupOptions,
): MaybeAsync<void> {
  const { ctx, client } = request;
  const { slots, around, mayFillLate } = options;
  const isSwapped = around !== undefined || client.kind !== "plain";
  const renderId = isSwapped ? newRenderId() : undefined;
  let filter = prefixAssets(request);
  if (renderId)
    filter = chain(filter, lateScripts(request.nonce, renderId, !around && client.kind === "htmx"));
  else if (!import.meta.env?.PROD && blocksOwnScripts(request))
    filter = chain(filter, withoutPreload(request.nonce));
  if (client.kind === "htmx") filter = chain(filter, falseTags());
  if (around) filter = chain(filter, surround(...around));

  const stream = new PageStream(ctx, filter, mayFillLate ? () => askAgainInOrder(request) : undefined);
  const globals = renderId ? { ...options.globals, renderId } : (options.globals ?? {});
  const output = traceRender(request, options.name ?? "page", () =>
    startRender({ scope: request, slots, stream }, view, model, globals),
  );
  // Set first, or Koa would search the markup to guess the type.
  ctx.res.setHeader("Content-Type", HTML_IN_UTF8);
  return after(stream.send(output), (start) => {
    setPolicy(request);
    if (!around && !Buffer.isBuffer(ctx.body)) streamsPage.set(request, true);
    // A link in a later piece reads the browser's address, and by then it is too late to add to `Vary`.
    if (around && !Buffer.isBuffer(ctx.body)) void request.pageUrl;
    if (client.kind === "plain" || !isDocument(start)) return;
    markAsPage(request);
    if (client.kind === "htmx") keepPageWhole(request);
  });
}

/** Answers with markup that is complete. */
export function sendText(request: WaymarkRequest, type: string, html: string): void {
  setPolicy(request);
  request.ctx.type = type;
  request.ctx.body = html;
}

/** Whether the answer is a whole page that is still rendering as its headers leave. */
export function isStreamingPage(request: WaymarkRequest): boolean {
  return streamsPage.get(request) === true;
}

/** Answers HEAD without running a loader, and so without a length. */
export function sendHeadersOnly(request: WaymarkRequest, type = HTML_IN_UTF8): void {
  setPolicy(request);
  // A render would have read the locale, which adds to `Vary`.
  if (!/json|xml/.test(type)) void request.locale;
  request.ctx.type = type;
  request.ctx.body = Readable.from([]);
}

/** A whole page must not end up inside a panel, as it would after a redirect or an error. */
function keepPageWhole(request: WaymarkRequest): void {
  const { ctx, client, method, links } = request;
  const isError = ctx.status >= 400 && ctx.status !== 422;
  if (!(client.isForPart ?? isError) || ctx.res.hasHeader("HX-Retarget")) return;
  ctx.set({ "HX-Retarget": "body", "HX-Reswap": "innerHTML" });
  const isArrival = method === "GET" && (ctx.status === 200 || wasRedirected(request));
  if (isArrival && !ctx.res.hasHeader("HX-Push-Url")) client.pushUrl(links.current());
}

function surround(before: string, behind: string, ifEmpty: string): Filter {
  let start = before;
  let isEmpty = true;
  return {
    take(html) {
      isEmpty &&= !html.trim();
      const taken = start + html;
      start = "";
      return taken;
    },
    end: () => (isEmpty ? ifEmpty : "") + behind,
  };
}
