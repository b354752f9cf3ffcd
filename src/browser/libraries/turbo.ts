import { arrive, asText, createExchange, type Exchange, isUnasked, receive, run } from "../exchange.ts";
import { isOn, nonce, pageHeaders } from "../head.ts";
import { listen } from "../listen.ts";
import { morph, needsMorph } from "../morph.ts";
import { formAttribute, toUrl } from "../navigate.ts";
import type { Library } from "./library-types.ts";

interface FetchDetail {
  url: URL;
  fetchOptions: RequestInit & { headers: Record<string, string>; signal: AbortSignal };
  /** Turbo takes the answer from here if it is set, which is how it uses a prefetched one. */
  fetchRequest?: { readonly response: Promise<Response> };
}

interface Stream extends Element {
  readonly action: string;
  readonly targetElements: Element[];
  readonly templateContent: DocumentFragment;
}

declare const Turbo: {
  fetch(url: string, options: RequestInit): Promise<Response>;
  visit(url: string, options?: object): void;
  renderStreamMessage(html: string): void;
  navigator: {
    currentVisit?: { action: string; fail(): void };
    history: Record<"push" | "replace", (url: URL) => void>;
    view: { lastRenderedLocation: URL };
  };
};

let isApplyingUnasked = false;

export const turbo: Library = {
  streamHeaders: () => ({ Accept: "text/event-stream, text/vnd.turbo-stream.html" }),
  apply(html, _source, isAsked) {
    isApplyingUnasked = !isAsked;
    Turbo.renderStreamMessage(html);
    isApplyingUnasked = false;
  },
  visit: (url) => Turbo.visit(url),
  addEntry(address, replaces) {
    const url = toUrl(address);
    const { history, view } = Turbo.navigator;
    if (replaces || url.href === location.href) history.replace(url);
    else history.push(url);
    view.lastRenderedLocation = url;
  },
};

/** What belongs to each answer that Turbo has been handed. */
const answers = new WeakMap<Response, { exchange: Exchange; html: string; giveUp(): void }>();
/** The user's last click or submit. Turbo's events do not say what caused a request. */
let cause: Event | undefined;
let link: Element | null | undefined;
let lastSource: Element | undefined;
/** The answer that is being rendered. */
let rendering: { exchange: Exchange; html: string } | undefined;

export function adaptTurbo(): void {
  for (const type of ["click", "submit"]) addEventListener(type, noteCause, true);
  // Also when the app has paused the request, which it does by cancelling the event.
  addEventListener("turbo:before-fetch-request", send as EventListener);
  listen<{ fetchResponse: { response: Response } }>("turbo:before-fetch-response", settleAnswer);
  // Turbo would load the address in full, which ends at the browser's error page.
  listen<{ error: { isNoted?: boolean } }>("turbo:fetch-request-error", ({ error }, event) => {
    if (error.isNoted) event.preventDefault();
  });
  listen("turbo:render", () => {
    const { exchange, html = "" } = rendering ?? {};
    rendering = undefined;
    // Turbo has yet to scroll, and to give the focus to an autofocus element.
    setTimeout(() => arrive(exchange, html));
  });

  // That page is the sign-in page or an error page. Turbo would only write "Content missing" into the frame.
  listen<{ response: Response; visit(response: Response): void }>(
    "turbo:frame-missing",
    ({ response, visit }, event) => {
      if (response.ok && !response.redirected) return;
      event.preventDefault();
      const { exchange, html } = answers.get(response) ?? {};
      if (!exchange) return visit(response);
      exchange.answer!.isPage = true;
      showPage(exchange, html!);
    },
  );

  listen<{ newFrame: Element; render: unknown }>("turbo:before-frame-render", (detail, { target }) => {
    runLater(detail.newFrame, "turbo:frame-render");
    const exchange = rendering?.exchange;
    if (exchange?.target === target && isUnasked(exchange) && needsMorph(exchange.target))
      detail.render = (frame: Element, content: Element) => morph(frame, content, false);
  });
  listen<{ newBody: Element }>("turbo:before-render", ({ newBody }) => runLater(newBody, "turbo:render"));

  listen<{ render(stream: Stream): unknown }>("turbo:before-stream-render", (detail) => {
    const { render } = detail;
    if (!isApplyingUnasked) return;
    detail.render = (stream) => {
      const {
        action,
        targetElements: [target],
      } = stream;
      return target && /^(update|replace)$/.test(action) && needsMorph(target)
        ? morph(target, stream.templateContent, action === "replace")
        : render(stream);
    };
  });
}

/** A second submit would make Turbo cut off the first, so it has to be stopped before Turbo sees it. */
function noteCause(event: Event): void {
  if (!("Turbo" in window)) return;
  cause = event;
  const element = event.target as Element;
  const source = event.type === "click" ? (link = element.closest?.("a[href]")) : element;
  if (!source) return;
  const method = source.getAttribute("data-turbo-method") ?? formAttribute(source, event, "method");
  const sent = {
    source,
    target: source,
    swap: "",
    url: toUrl(""),
    isRead: false,
    isPage: false,
    event,
    headers: {},
  };
  if (!/^(get|dialog)?$/i.test(method) && run("intend", createExchange(sent))) event.preventDefault();
}

function send({ detail, target: sender }: CustomEvent<FetchDetail>): void {
  const { fetchOptions, url, fetchRequest: prefetched } = detail;
  const { headers, body, signal: turboSignal } = fetchOptions;
  if (headers["X-Sec-Purpose"]) return void Object.assign(headers, pageHeaders);

  const form = sender instanceof HTMLFormElement && sender;
  // A form may have waited for a confirmation, but a link's request starts while the click is under way.
  const event = form || cause?.eventPhase ? cause : undefined;
  const frame = document.getElementById(headers["Turbo-Frame"] ?? "");
  // For a link with data-turbo-method, Turbo makes a hidden form.
  const isOfLink = form
    ? form.hidden && link?.matches("[data-turbo-method],[data-turbo-stream]")
    : event?.type === "click";
  const { currentVisit } = Turbo.navigator;
  const visit = form || frame ? undefined : currentVisit;
  // Turbo leaves the page marked as busy when this request has cancelled a visit.
  if (!currentVisit) document.documentElement.ariaBusy = null;
  // The body would stand for a visit that the user has asked for, which a refresh of the page is not.
  const source =
    (isOfLink && link) ||
    form ||
    frame ||
    (visit?.action === "replace" ? document.documentElement : document.body);
  // Turbo knows only frames. For any other slot, or another swap than a frame's, the server is asked for a stream.
  const { wayTarget = "", waySwap = "" } = (source as HTMLElement).dataset;
  const slot = document.getElementById(wayTarget);
  if (slot && (slot !== frame || waySwap)) headers.Accept = "text/vnd.turbo-stream.html, text/html";
  const exchange = createExchange({
    source,
    target: slot ?? frame ?? document.body,
    swap: waySwap,
    isRead: fetchOptions.method === "GET",
    isPage: !slot && !frame,
    isRestore: visit?.action === "restore",
    url,
    event,
    headers,
  });
  // Without fields, Turbo would send the address's query as the body too.
  if (body === url.searchParams) fetchOptions.body = new URLSearchParams();
  else if (body instanceof URLSearchParams) exchange.fields = body;

  // Ends the progress bar and the busy mark. It does nothing to a visit that another has replaced.
  const giveUp = (): void => visit?.fail();
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort();
  exchange.abort = abort;
  if (run("prepare", exchange)) abort();

  // Turbo stops a form whenever another request starts. Its fragments would be lost, so "last-click" decides instead.
  lastSource = source;
  turboSignal.onabort =
    form && isOn("last-click", source) ? () => setTimeout(() => lastSource === source && abort()) : abort;

  const fetchAnswer = async (): Promise<Response> => {
    try {
      if (turboSignal.aborted) abort();
      signal.throwIfAborted();
      run("start", exchange);
      // A prefetch has neither shown nor left a flash, and has followed a redirect without its hash.
      const early = await prefetched?.response.catch(() => {});
      const isUsable = early?.ok && !early.redirected && !early.headers.has("Waymark-Refetch");
      const response = isUsable ? early : await Turbo.fetch(`${detail.url}`, { ...fetchOptions, signal });
      // Turbo would call the request finished at its headers, and miss a connection that breaks after them.
      const type = response.headers.get("Content-Type") ?? "";
      const html = /html|plain|json/.test(type) ? await response.clone().text() : "";
      // Turbo acts on a stream before the script's listener gets it.
      if (type.includes("turbo-stream")) {
        if (receive(exchange, response)) abort();
      } else if (turboSignal.aborted) abort();
      else answers.set(response, { exchange, giveUp, html });
      signal.throwIfAborted();
      isApplyingUnasked = isUnasked(exchange);
      return response;
    } catch (error) {
      const isNoted = !signal.aborted && run("fail", exchange);
      if (isNoted || signal.aborted) giveUp();
      throw Object.assign(error as Error, { isNoted });
    } finally {
      run("end", exchange);
    }
  };
  // Read when Turbo sends the request, which is after the app has resumed it.
  detail.fetchRequest = {
    get response() {
      return fetchAnswer();
    },
  };
}

function settleAnswer(
  { fetchResponse: { response } }: { fetchResponse: { response: Response } },
  event: Event,
): void {
  const known = answers.get(response);
  if (!known) return;
  const { exchange, html, giveUp } = known;
  const { target, source, isPage: wasForPage, url } = exchange;
  const isTaken = receive(exchange, response);
  const { isPage, isText, isRead, address } = exchange.answer!;
  const isForm = source.matches("form");
  // Turbo refuses a page that answers a POST with 200. It also drops a hash, and the address of a failed form.
  const isMisplaced = isRead
    ? !wasForPage || ((isForm || response.redirected) && (url.hash || (isForm && !response.ok)))
    : address;
  rendering = known;
  if (isTaken) giveUp();
  else if (isPage && (isText || (html && isMisplaced))) showPage(exchange, isText ? asText(html) : html);
  else if (isText) target.textContent = html;
  else return;
  event.preventDefault();
}

function showPage({ answer }: Exchange, responseHTML: string): void {
  const { url, address } = answer!;
  const options = address === undefined ? {} : address ? { referrer: null } : { action: "replace" };
  Turbo.visit(address === undefined ? url : location.href, {
    ...options,
    response: { statusCode: 200, responseHTML },
  });
}

/**
 * Turbo starts the scripts of a frame or an error page by copying them after the browser has hidden their
 * nonce, so the policy blocks them. This starts those that came with the page's nonce, and no others.
 */
function runLater(content: Element, rendered: string): void {
  for (const inert of content.querySelectorAll<HTMLScriptElement>(
    "script[type=module]:not([src], [data-turbo-eval])",
  )) {
    if (!nonce || inert.nonce !== nonce) continue;
    inert.dataset.turboEval = "false";
    const start = (): void => {
      if (!inert.isConnected) return;
      document.removeEventListener(rendered, start);
      inert.replaceWith(
        Object.assign(document.createElement("script"), { type: "module", nonce, text: inert.text }),
      );
    };
    document.addEventListener(rendered, start);
  }
}
