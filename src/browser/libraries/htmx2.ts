import { isFile } from "../defaults/files.ts";
import { arrive, asText, type Exchange, isOwn, isUnasked, receive, run } from "../exchange.ts";
import { isOn } from "../head.ts";
import { listen } from "../listen.ts";
import { morph } from "../morph.ts";
import { load, submitterOf, toUrl, withoutHash } from "../navigate.ts";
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

interface Config {
  elt: Element;
  target: Element;
  path: string;
  verb: string;
  triggeringEvent?: Event;
  boosted?: boolean;
  headers?: Record<string, string>;
  formData?: FormData;
  useUrlParams?: boolean;
  /** This file's. */
  exchange?: Exchange;
}

interface Loading {
  xhr: XMLHttpRequest;
  target: Element;
  requestConfig?: Config;
}

interface Swap extends Loading {
  shouldSwap: boolean;
  isError: boolean;
  serverResponse: string;
  swapOverride?: string;
}

declare const htmx: {
  config: { defaultSwapStyle: string };
  swap(target: Element, html: string, swap: object, options: object): void;
  defineExtension(name: string, extension: object): void;
};

export const htmx2: Library = {
  streamHeaders,
  apply(html, source, isAsked) {
    prepareSwaps();
    for (const text of partialsOf(html, isAsked))
      if (source.isConnected) htmx.swap(source, text, { swapStyle: "none" }, { contextElement: source });
  },
  visit,
};

export function adaptHtmx2(): void {
  // htmx 2 fires this for every request, before its queue. That of htmx 4 has no path.
  listen<Config>("htmx:confirm", (config, event) => {
    if ("path" in config && run("intend", exchangeOf(config))) event.preventDefault();
  });

  // htmx cancels the submit of a button that closes a dialog, and then drops it without a word.
  addEventListener(
    "submit",
    (event) => {
      if (submitterOf(event)?.formMethod !== "dialog") return;
      const elt = event.target as Element;
      const leave = (): unknown =>
        run("prepare", exchangeOf({ elt, target: elt, path: "", verb: "", triggeringEvent: event }));
      elt.addEventListener("htmx:trigger", leave);
      setTimeout(() => elt.removeEventListener("htmx:trigger", leave));
    },
    true,
  );

  listen<Required<Config>>("htmx:configRequest", (config, event) => {
    const { elt, target, headers } = config;
    // htmx takes formmethod as it is written, and compares it in lower case.
    config.verb = config.verb.toLowerCase();
    config.useUrlParams ||= config.verb === "get";
    // It learns the button from clicks, and misses one that stands outside its form.
    const { name, value = "" } = submitterOf(config.triggeringEvent) ?? {};
    if (name && !config.formData.getAll(name).includes(value)) config.formData.append(name, value);
    config.path = actionOf(exchangeOf(config), config.boosted) ?? config.path;
    const exchange = (config.exchange = Object.assign(exchangeOf(config), { fields: config.formData }));
    if (isOwn(exchange.url))
      headers["HX-Request-Type"] = target === document.body || inherited(elt, "select") ? "full" : "partial";
    // htmx seeks each partial's target from the sender's root, and finds none after a partial has replaced the sender.
    if (elt.getRootNode() === document) elt.getRootNode = () => document;
    if (run("prepare", exchange)) event.preventDefault();
  });

  listen<Loading>("htmx:beforeSend", ({ xhr, target, requestConfig }) => {
    const exchange = requestConfig?.exchange;
    if (!exchange) return;
    follow(exchange, xhr, (onload) => {
      // The event is fired on the target, which may have left the page.
      const listener = (event: Event): void => settleSwap(exchange, event as CustomEvent<Swap>);
      const top = target.isConnected ? window : target;
      top.addEventListener("htmx:beforeSwap", listener);
      onload();
      top.removeEventListener("htmx:beforeSwap", listener);
    });
  });

  listen<Loading & { history: { type?: string; path: string } }>("htmx:beforeHistoryUpdate", (detail) => {
    const { history, requestConfig } = detail;
    const { answer, source } = requestConfig!.exchange ?? {};
    const named = source && (inherited(source, "push-url") ?? inherited(source, "replace-url"));
    // An address that the element names itself stays.
    if (answer?.address === undefined || (named ?? "true") !== "true") return;
    history.path = location.href;
    if (!answer.address) history.type = "replace";
  });

  listen<Partial<Loading>>("htmx:afterSettle", ({ xhr, requestConfig }, { target }) => {
    const exchange = requestConfig?.exchange;
    // htmx has yet to scroll.
    if (target === document.body || exchange?.isPage) queueMicrotask(() => arrive(exchange, xhr?.response));
  });

  listen<Loading & { path: string }>("htmx:historyCacheMiss", ({ xhr, path }) => {
    const { body } = document;
    const exchange = htmxExchange({
      source: body,
      target: body,
      swap: "innerHTML",
      headers: {},
      url: toUrl(path + location.hash),
      isRead: true,
      isRestore: true,
    });
    run("prepare", exchange);
    for (const header of Object.entries(exchange.headers)) xhr.setRequestHeader(...header);
    follow(exchange, xhr, (onload) => {
      if (answer(exchange, xhr)) return;
      // htmx would leave the other page under this address.
      if (xhr.status >= 400) return load(location.href);
      onload();
      arrive(exchange, xhr.response);
    });
  });
}

function exchangeOf({ elt, target, path, verb, triggeringEvent, boosted, headers = {} }: Config): Exchange {
  const swap =
    inherited(elt, "swap") ?? (boosted || !isGlobal() ? "innerHTML" : htmx.config.defaultSwapStyle);
  return htmxExchange(
    {
      source: elt,
      event: triggeringEvent,
      url: toUrl(path ?? ""),
      isRead: /^get$/i.test(verb),
      target,
      swap,
      headers,
    },
    boosted && inherited(elt, "select"),
  );
}

function inherited(element: Element, name: string): string | undefined {
  const holder = element.closest(`[hx-${name}],[data-hx-${name}]`);
  return holder?.getAttribute(`hx-${name}`) ?? holder?.getAttribute(`data-hx-${name}`) ?? undefined;
}

/** Takes a request from its start to its end. `around` gets htmx's handler for the answer. */
function follow(exchange: Exchange, xhr: XMLHttpRequest, around: (onload: () => void) => void): void {
  const onload = xhr.onload as () => void;
  xhr.onload = () => {
    prepareSwaps();
    around(() => onload.call(xhr));
  };
  xhr.addEventListener("readystatechange", () => {
    // Read as text, a file's bytes would be lost.
    const header = (name: string): string => xhr.getResponseHeader(name) ?? "";
    if (xhr.readyState === xhr.HEADERS_RECEIVED && isOn("files", exchange.source) && isFile(header))
      xhr.responseType = "blob";
  });
  for (const name of ["error", "timeout"]) xhr.addEventListener(name, () => run("fail", exchange));
  xhr.addEventListener("loadend", () => run("end", exchange));
  exchange.abort = () => xhr.abort();
  run("start", exchange);
}

function answer(exchange: Exchange, xhr: XMLHttpRequest): boolean {
  return receive(exchange, {
    status: xhr.status,
    url: xhr.responseURL,
    redirected: xhr.responseURL !== withoutHash(exchange.url),
    headers: { get: (name) => xhr.getResponseHeader(name) },
    // htmx has overridden the type with that of HTML.
    blob: async () => new Blob([xhr.response], { type: xhr.getResponseHeader("Content-Type") ?? "" }),
  });
}

function settleSwap(exchange: Exchange, { detail: swap, defaultPrevented }: CustomEvent<Swap>): void {
  const { xhr, target, serverResponse } = swap;
  const { status } = xhr;
  if (defaultPrevented || swap.requestConfig?.exchange !== exchange) return;
  if (answer(exchange, xhr)) {
    swap.shouldSwap = false;
    return;
  }
  // htmx 2 would drop a form's errors, and an error page that was sent in place of the whole page.
  if (status === 422 || (status >= 400 && exchange.answer!.isPage))
    Object.assign(swap, { shouldSwap: true, isError: false });
  else if (status >= 400 && exchange.isClick)
    // An extension may yet decide to swap it.
    queueMicrotask(() => swap.shouldSwap || run("fail", exchange));

  if (exchange.answer!.isText) swap.serverResponse = asText(serverResponse);
  else if (swap.shouldSwap && isUnasked(exchange) && isGlobal()) {
    if (ONLY_PARTIALS.test(serverResponse))
      swap.serverResponse = [...partialsOf(serverResponse)].join("") || serverResponse;
    else swap.swapOverride = morphing(swap.swapOverride ?? exchange.swap, target);
  }
}

/** As an ES module, htmx 2 keeps its functions to itself. Its events still come, so all but morphing works. */
function isGlobal(): boolean {
  return "htmx" in window;
}

let isPrepared = false;

function prepareSwaps(): void {
  if (isPrepared) return;
  isPrepared = true;
  // Marko finds its tags by comments. Chromium drops them when `parseHTMLUnsafe` gets no options, as from htmx 2.
  const parse = Document.parseHTMLUnsafe as ((html: string, options?: object) => Document) | undefined;
  if (parse && !parse.call(Document, "<p><!---->").body.firstChild?.hasChildNodes())
    Document.parseHTMLUnsafe = (html: string, options: object = {}) => parse.call(Document, html, options);

  if (!isGlobal()) return;
  htmx.defineExtension(MORPH, {
    handleSwap: (style: string, target: Element, content: ParentNode) =>
      style.startsWith(MORPH) && morph(target, content, style.includes("outer") && target !== document.body),
  });
  const root = document.documentElement;
  root.setAttribute("hx-ext", `${root.getAttribute("hx-ext") ?? root.dataset.hxExt ?? ""},${MORPH}`);
}
