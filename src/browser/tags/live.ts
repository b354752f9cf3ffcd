import { pageHeaders } from "../head.ts";
import { findLibrary } from "../libraries/library.ts";
import { readEvents } from "./events.ts";

const FIRST_DELAY = 500;
const LONGEST_DELAY = 10_000;
/** Milliseconds that the server may take to answer, or be late with its second heartbeat. */
const PATIENCE = 10_000;

/**
 * Defines `<way-live>`, which reads a stream and hands its events to htmx or Turbo.
 *
 * It connects by itself because none of their own ways is enough. An `EventSource` cannot send the page's nonce
 * or tell a refusal from an outage; Turbo gives up at a proxy's 502; htmx 4 does not retry a first connection;
 * htmx 2 forgets its position; and both of those keep asking after a refusal.
 */
export function defineLive(): void {
  if (!customElements.get("way-live")) customElements.define("way-live", LiveElement);
}

class LiveElement extends HTMLElement {
  static observedAttributes = ["src"];
  #following: AbortController | undefined;
  #position: string | undefined;
  #hasEnded = false;
  #delay = FIRST_DELAY;

  connectedCallback(): void {
    for (const name of ["readystatechange", "visibilitychange"])
      document.addEventListener(name, this.#update);
    this.#update();
  }

  disconnectedCallback(): void {
    for (const name of ["readystatechange", "visibilitychange"])
      document.removeEventListener(name, this.#update);
    this.#update();
  }

  /** A morph keeps the element, though the page around it is new. */
  attributeChangedCallback(_name: string, before: string | null, now: string | null): void {
    if (before === null || before === now) return;
    this.#following?.abort();
    this.#following = this.#position = undefined;
    this.#hasEnded = false;
    this.#update();
  }

  /**
   * While the page is loading, a slow fragment could still arrive and overwrite a newer one. A hidden tab gives
   * its connection back, since over HTTP/1.1 a browser has six for all the tabs of a site.
   */
  readonly #update = (): void => {
    if (this.#hasEnded) return;
    if (!this.isConnected || document.hidden || document.readyState === "loading") {
      this.#following?.abort();
      this.#following = undefined;
      this.dataset.state = "paused";
    } else if (!this.#following) void this.#follow((this.#following = new AbortController()).signal);
  };

  async #follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      this.dataset.state = "connecting";
      const isFinal = await this.#read(signal).catch(() => false);
      if (signal.aborted) return;
      this.#hasEnded = isFinal;
      this.dataset.state = isFinal ? "ended" : "connecting";
      if (isFinal) return;
      // The chance spreads out the pages of a server that has just stopped.
      await new Promise((resolve) => setTimeout(resolve, this.#delay * (0.5 + Math.random() / 2)));
      this.#delay = Math.min(this.#delay * 2, LONGEST_DELAY);
    }
  }

  /** Reads one connection to its end. Gives whether the server wants no other. */
  async #read(signal: AbortSignal): Promise<boolean> {
    const library = findLibrary();
    if (!library) return false;
    // A connection can die without a word, as when a laptop sleeps.
    const connection = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const expectBytes = (within: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => connection.abort(), within);
    };
    try {
      expectBytes(PATIENCE);
      const response = await fetch(this.getAttribute("src")!, {
        headers: {
          ...pageHeaders,
          ...library.streamHeaders(),
          ...(this.#position && { "Last-Event-ID": this.#position }),
        },
        signal: AbortSignal.any([signal, connection.signal]),
        mode: "same-origin",
        cache: "no-store",
        redirect: "manual",
        // Under Turbo, the referrer names the page.
        referrerPolicy: "same-origin",
      });
      const { status } = response;
      if (!response.ok || !response.headers.get("Content-Type")?.startsWith("text/event-stream"))
        return status < 500 && status !== 408 && status !== 429;

      this.dataset.state = "open";
      const silence = 2 * Number(response.headers.get("Waymark-Heartbeat") ?? 15_000) + PATIENCE;
      for await (const { id, name, data } of readEvents(response, () => expectBytes(silence))) {
        if (signal.aborted || name === "waymark-end") return true;
        this.#position = id ?? this.#position;
        // A stream that opens and then fails is not yet a reason to hurry.
        if (id && !id.startsWith("lost")) this.#delay = FIRST_DELAY;
        if (data) await library.apply(data, this);
      }
      return false;
    } finally {
      clearTimeout(timer);
      connection.abort();
    }
  }
}
