import { Readable } from "node:stream";
import type { WaymarkRequest } from "../request/request.ts";
import type { Slots } from "../render/slots.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { lateScripts } from "../marko/late-scripts.ts";
import { PageStream } from "./page-stream.ts";
import { collect, type Filter } from "../marko/sink.ts";
import { prefixAssets } from "../marko/assets.ts";
import { randomToken } from "../base/random-token.ts";
import { startRender } from "../render/start-render.ts";
import type { View } from "../render/view-types.ts";

const HTML = "text/html; charset=utf-8";

export interface MarkupOptions {
  readonly slots?: Slots | undefined;
  /** For a fragment that is sent alone: the markup before and behind it. */
  readonly around?: readonly [string, string];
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
  const { slots, around } = options;
  const isSwapped = around !== undefined || client.kind !== "plain";
  const renderId = isSwapped ? newRenderId() : undefined;
  let filter = prefixAssets(request);
  if (renderId)
    filter = chain(filter, lateScripts(request.nonce, renderId, !around && client.kind === "htmx"));
  if (around) filter = chain(filter, surround(...around));

  const stream = new PageStream(ctx, filter);
  const globals = renderId ? { ...options.globals, renderId } : (options.globals ?? {});
  const output = startRender({ request, slots, stream }, view, model, globals);
  // Set first, or Koa would search the markup to guess the type.
  ctx.res.setHeader("Content-Type", HTML);
  return after(stream.send(output), (start) => {
    request.secure();
    request.isStreamingPage = !around && !Buffer.isBuffer(ctx.body);
    // A link in a later piece reads the browser's address, and by then it is too late to add to `Vary`.
    if (around && !Buffer.isBuffer(ctx.body)) void request.pageUrl;
    if (client.kind === "htmx" && /^\s*<(!doctype|html)/i.test(start)) keepPageWhole(request);
  });
}

/** Renders a part that will stand inside another render, or be swapped into a page. */
export function renderToString(
  request: WaymarkRequest,
  view: View<never>,
  model: object,
): MaybeAsync<string> {
  const renderId = newRenderId();
  const output = startRender({ request, slots: undefined, stream: undefined }, view, model, { renderId });
  return collect(output, chain(prefixAssets(request), lateScripts(request.nonce, renderId, false)));
}

/** Answers HEAD without running a loader, and so without a length. */
export function sendHeadersOnly(request: WaymarkRequest, type = HTML): void {
  request.secure();
  // A render would have read the locale, which adds to `Vary`.
  if (!/json|xml/.test(type)) void request.locale;
  request.ctx.type = type;
  request.ctx.body = Readable.from([]);
}

/** A whole page must not end up inside a panel, as it would after a redirect or an error. */
function keepPageWhole({ ctx, client, method, links }: WaymarkRequest): void {
  const isError = ctx.status >= 400 && ctx.status !== 422;
  if (!(client.isForPart ?? isError) || ctx.res.hasHeader("HX-Retarget")) return;
  ctx.set({ "HX-Retarget": "body", "HX-Reswap": "innerHTML" });
  if (method === "GET" && ctx.status === 200 && !ctx.res.hasHeader("HX-Push-Url"))
    client.pushUrl(links.current());
}

/** Marko tells the renders of one page apart by this. It must not start with a digit. */
function newRenderId(): string {
  return `w${randomToken(6, "hex")}`;
}

function chain(first: Filter | undefined, second: Filter): Filter {
  return first
    ? { take: (html) => second.take(first.take(html)), end: () => second.take(first.end()) + second.end() }
    : second;
}

function surround(before: string, behind: string): Filter {
  let start = before;
  return {
    take(html) {
      const taken = start + html;
      start = "";
      return taken;
    },
    end: () => behind,
  };
}
