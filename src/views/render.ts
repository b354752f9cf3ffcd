import { Readable } from "node:stream";
import type { Visit } from "../app/visit.ts";
import type { Slots } from "../fragments/slots.ts";
import { after, type MaybeAsync } from "../maybe-async.ts";
import { lateScripts } from "../streaming/late-scripts.ts";
import { PageStream } from "../streaming/page-stream.ts";
import { collect, type Filter } from "../streaming/sink.ts";
import { prefixAssets } from "./assets.ts";
import { randomToken } from "./random-token.ts";
import { startRender } from "./start-render.ts";
import type { View } from "./view-types.ts";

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
  visit: Visit,
  view: View<never>,
  model: object,
  options: MarkupOptions,
): MaybeAsync<void> {
  const { ctx, client } = visit;
  const { slots, around } = options;
  const isSwapped = around !== undefined || client.kind !== "plain";
  const renderId = isSwapped ? newRenderId() : undefined;
  let filter = prefixAssets(visit);
  if (renderId) filter = chain(filter, lateScripts(visit.nonce, renderId, !around && client.kind === "htmx"));
  if (around) filter = chain(filter, surround(...around));

  const stream = new PageStream(ctx, filter);
  const globals = renderId ? { ...options.globals, renderId } : (options.globals ?? {});
  const output = startRender({ visit, slots, stream }, view, model, globals);
  // Set first, or Koa would search the markup to guess the type.
  ctx.res.setHeader("Content-Type", HTML);
  return after(stream.send(output), (start) => {
    visit.secure();
    visit.isStreamingPage = !around && !Buffer.isBuffer(ctx.body);
    // A link in a later piece reads the browser's address, and by then it is too late to add to `Vary`.
    if (around && !Buffer.isBuffer(ctx.body)) void visit.pageUrl;
    if (client.kind === "htmx" && /^\s*<(!doctype|html)/i.test(start)) keepPageWhole(visit);
  });
}

/** Renders a part that will stand inside another render, or be swapped into a page. */
export function renderToString(visit: Visit, view: View<never>, model: object): MaybeAsync<string> {
  const renderId = newRenderId();
  const output = startRender({ visit, slots: undefined, stream: undefined }, view, model, { renderId });
  return collect(output, chain(prefixAssets(visit), lateScripts(visit.nonce, renderId, false)));
}

/** Answers HEAD without running a loader, and so without a length. */
export function sendHeadersOnly(visit: Visit, type = HTML): void {
  visit.secure();
  // A render would have read the locale, which adds to `Vary`.
  if (!/json|xml/.test(type)) void visit.locale;
  visit.ctx.type = type;
  visit.ctx.body = Readable.from([]);
}

/** A whole page must not end up inside a panel, as it would after a redirect or an error. */
function keepPageWhole({ ctx, client, method, links }: Visit): void {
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
