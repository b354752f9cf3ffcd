import { listen } from "./listen.ts";

interface Htmx2Request {
  headers: Record<string, string>;
  elt: Element;
  target: Element;
}

interface Htmx2Swap {
  xhr: XMLHttpRequest;
  shouldSwap: boolean;
  isError: boolean;
}

/** Adds headers to htmx's requests, and makes htmx 2 behave as htmx 4 does where Waymark relies on it. */
export function adaptHtmx(headers: Record<string, string>): void {
  listen<{ ctx: { request: Htmx2Request } }>("htmx:config:request", ({ ctx }) => {
    Object.assign(ctx.request.headers, headers);
  });

  listen<Htmx2Request>("htmx:configRequest", (request) => {
    keepComments();
    keepRoot(request.elt);
    const wantsPage =
      request.target === document.body || request.elt.closest("[hx-select], [data-hx-select]");
    Object.assign(request.headers, headers, { "HX-Request-Type": wantsPage ? "full" : "partial" });
  });
  listen<{ xhr: XMLHttpRequest }>("htmx:historyCacheMiss", ({ xhr }) => {
    keepComments();
    for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value);
  });
  // htmx 2 would drop a form's errors, and an error page that was sent in place of the whole page.
  listen<Htmx2Swap & { target: Element }>("htmx:beforeSwap", (swap) => {
    const { status } = swap.xhr;
    const isPage =
      swap.target === document.body && swap.xhr.getResponseHeader("Content-Type")?.startsWith("text/html");
    if (status === 422 || (status >= 400 && isPage))
      Object.assign(swap, { shouldSwap: true, isError: false });
  });
}

/** Marko finds its tags by comments. Chromium drops them when `parseHTMLUnsafe` gets no options, as from htmx 2. */
export function keepComments(): void {
  const parse = Document.parseHTMLUnsafe as ((html: string, options?: object) => Document) | undefined;
  if (!parse || parse.call(Document, "<p><!---->").body.firstChild?.hasChildNodes()) return;
  Document.parseHTMLUnsafe = (html: string, options: object = {}) => parse.call(Document, html, options);
}

/** htmx 2 seeks each partial's target from the sender's root, and finds none after a partial has replaced the sender. */
function keepRoot(sender: Element): void {
  if (sender.getRootNode() === document) sender.getRootNode = () => document;
}
