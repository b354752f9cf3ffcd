import { arrive, asText, type Exchange, isUnasked, receive, run } from "../exchange.ts";
import { listen } from "../listen.ts";
import { morph } from "../morph.ts";
import { toUrl } from "../navigate.ts";
import {
  actionOf,
  htmxExchange,
  MORPH,
  morphing,
  ONLY_PARTIALS,
  partialsOf,
  streamHeaders,
  visit,
} from "./htmx.ts";
import type { Library } from "./library-types.ts";

/** htmx's record of one request, which all its events carry. */
interface Context {
  sourceElement: Element;
  sourceEvent?: Event;
  target: Element;
  swap: string;
  select?: string;
  push?: string;
  replace?: string;
  text?: string;
  request: {
    action: string;
    anchor?: string;
    method: string;
    headers: Record<string, string>;
    body?: FormData | URLSearchParams | null;
    abort?(): void;
  };
  response: { raw: Response };
  /** The rest is this file's. */
  exchange?: Exchange;
  isTaken?: boolean;
}

interface Task {
  target: Element | null;
  fragment: DocumentFragment;
  swapSpec: { style: string };
}

declare const htmx: {
  swap(context: object): Promise<void>;
  process(node: Node): void;
};

export const htmx4: Library = {
  streamHeaders,
  async apply(html, source, isAsked) {
    for (const text of partialsOf(html, isAsked))
      if (source.isConnected) await htmx.swap({ text, target: source, sourceElement: source, swap: "none" });
  },
  visit,
};

export function adaptHtmx4(): void {
  // htmx cancels a click that should open a tab or a window, and then drops it without a word.
  addEventListener("click", (event) => {
    const link = (event.target as Element).closest?.<HTMLAnchorElement>("a[href][data-htmx-powered]");
    if (!link || !event.defaultPrevented || !(event.ctrlKey || event.metaKey || event.shiftKey)) return;
    const url = toUrl(link.getAttribute("hx-get") ?? link.href);
    run(
      "prepare",
      htmxExchange({ source: link, target: link, swap: "", url, isRead: true, event, headers: {} }),
    );
  });

  on("config:request", (ctx) => {
    const { request } = ctx;
    const intent = exchangeOf(ctx);
    const [action, anchor] = (actionOf(intent, request.headers["HX-Boosted"]) ?? request.action).split("#");
    Object.assign(request, { action }, anchor && { anchor });
    // htmx has cancelled the submit, and goes no further with this method.
    return run(request.method === "DIALOG" ? "prepare" : "intend", intent);
  });

  on("before:request", (ctx) => {
    const { body, abort } = ctx.request;
    const exchange = Object.assign(
      exchangeOf(ctx),
      { abort },
      body instanceof URLSearchParams && { fields: body },
    );
    return run("prepare", exchange) || run("start", (ctx.exchange = exchange));
  });

  on("before:response", (ctx) => {
    const { raw } = ctx.response;
    ctx.isTaken = ctx.exchange && receive(ctx.exchange, raw);
    // Unless the body has gone into a file, htmx carries on up to the swap, so that the app gets its events.
    return raw.bodyUsed;
  });

  on("after:request", (ctx) => {
    if (ctx.exchange?.answer?.isText) ctx.text = asText(ctx.text!);
    // htmx drops the whole answer if its target has gone, as when a live update has removed the row first.
    if (!ctx.isTaken && !ctx.target.isConnected && !ctx.exchange?.isRead && ONLY_PARTIALS.test(ctx.text!))
      htmx4.apply(ctx.text!, document.body, true);
  });

  on<{ tasks: Task[] }>("before:swap", (ctx, { tasks }) => {
    const { exchange } = ctx;
    if (ctx.isTaken) return true;
    for (const { target, fragment, swapSpec } of tasks) {
      if (target && exchange && isUnasked(exchange)) swapSpec.style = morphing(swapSpec.style, target);
      if (!swapSpec.style.startsWith(MORPH)) continue;
      const content = fragment.querySelector("body") ?? fragment;
      const isOuter = swapSpec.style.includes("outer") && content === fragment;
      for (const node of morph(target!, content, isOuter)) htmx.process(node);
      swapSpec.style = "none";
    }
    const address = exchange?.answer?.address;
    // An address that the element names itself stays.
    if (address !== undefined && /^(true)?$/.test(`${ctx.push ?? ctx.replace ?? ""}`))
      Object.assign(ctx, { push: !ctx.replace && address, replace: false });
    return false;
  });

  on("after:swap", ({ exchange, text }) => arrive(exchange, text!));
  on("error", ({ exchange, text }) => exchange && text === undefined && run("fail", exchange));
  on("finally:request", ({ exchange }) => exchange && run("end", exchange));
}

/** The listener gives true to cancel the event. */
function on<Detail>(name: string, listener: (ctx: Context, detail: Detail) => unknown): void {
  listen<Detail & { ctx?: Context }>(`htmx:${name}`, (detail, event) => {
    if (detail.ctx && listener(detail.ctx, detail)) event.preventDefault();
  });
}

function exchangeOf({ sourceElement, sourceEvent, target, swap, select, request }: Context): Exchange {
  const { action, anchor, method, headers } = request;
  const isRestore = "HX-History-Restore-Request" in headers;
  return htmxExchange(
    {
      source: sourceElement,
      event: sourceEvent,
      url: toUrl(anchor ? `${action}#${anchor}` : action),
      isRead: method === "GET",
      isRestore,
      target,
      swap,
      headers,
    },
    isRestore || (select && headers["HX-Boosted"]),
  );
}
