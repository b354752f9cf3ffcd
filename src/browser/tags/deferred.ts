import { type Concern, createExchange, isOwn, run } from "../exchange.ts";
import { isOn } from "../head.ts";
import { findLibrary } from "../libraries/library.ts";
import { toUrl } from "../navigate.ts";
import { aimAt } from "./aim.ts";

/** Milliseconds before a fragment that could not be reached is asked for again. */
const RETRY_DELAY = 5000;

/** Says when a page has to come whole, and spares a slot its own request once a link or form fills it. */
export const deferSlots: Concern = {
  prepare({ source, url, headers }) {
    if (isOwn(url) && !(findLibrary() && isOn("slow-parts", source))) headers["Waymark-Wait"] = "true";
  },
  start({ target }) {
    target.removeAttribute("data-way-load");
  },
  answer({ target, headers }) {
    if (headers["Waymark-Target"]) target.ariaBusy = null;
  },
};

/** Fetches the fragment that a page has left for later: a lazy one, or one that would have held back a visit. */
export async function loadDeferred(slot: HTMLElement, address = slot.dataset.wayLoad): Promise<void> {
  if (!address) return;
  const library = findLibrary();
  const headers = library?.streamHeaders() ?? { Accept: "text/html", "HX-Request": "true" };
  headers.Accept = headers.Accept!.replace("event-stream", "html");
  aimAt(slot, headers, { slot: slot.localName });
  const controller = new AbortController();
  const exchange = createExchange({
    source: slot,
    target: slot,
    swap: "",
    url: toUrl(address),
    isRead: true,
    isPage: false,
    headers,
  });
  exchange.abort = () => controller.abort();
  run("prepare", exchange);
  run("start", exchange);

  let isFinal = false;
  try {
    const response = await fetch(address, { headers, redirect: "manual", signal: controller.signal });
    const html = await response.text();
    // A refusal, or a page that no longer has this fragment.
    isFinal = response.status < 500;
    if (!response.ok || !/^<(hx-partial|turbo-stream) /.test(html)) throw new Error();
    slot.ariaBusy = null;
    if (library) await library.apply(html, slot, true);
    else fill(slot, html);
  } catch {
    if (controller.signal.aborted || !slot.isConnected) return;
    run("fail", exchange);
    if (isFinal) slot.ariaBusy = null;
    else setTimeout(() => slot.isConnected && slot.ariaBusy && loadDeferred(slot, address), RETRY_DELAY);
  } finally {
    run("end", exchange);
  }
}

/** For a page that has no library. The content is parsed as the slot's own, so table rows stay whole. */
function fill(slot: Element, partial: string): void {
  const range = new Range();
  range.selectNodeContents(slot);
  slot.replaceChildren(
    range.createContextualFragment(partial.slice(partial.indexOf(">") + 1, partial.lastIndexOf("<"))),
  );
}
