import type { Swap } from "./swap.ts";

/** What the browser's library sent, and what it can be told. The same for htmx 2 and 4. */
export interface Client {
  /** "plain" is a navigation, or a program that is neither htmx nor Turbo. */
  readonly kind: "htmx" | "turbo" | "plain";
  /** The id of the element or Turbo frame that the answer is for. Undefined when a whole page is wanted. */
  readonly target: string | undefined;
  readonly isBoosted: boolean;
  /** Whether htmx is fetching a page again for the Back button. */
  readonly isRestoring: boolean;
  /** The id of the element that sent the request (htmx). */
  readonly source: string | undefined;
  /** The user's answer to `hx-prompt`. */
  readonly prompt: string | undefined;
  /** The path and query in the browser's address bar. For a plain request, the request's own. */
  readonly currentUrl: string;

  /** Fires a DOM event on the sender (htmx). Calls add up. */
  trigger(event: string, detail?: unknown): void;
  /** Adds a history entry, or with `false` prevents one (htmx). */
  pushUrl(url: string | false): void;
  /** Changes the address bar without a history entry (htmx). */
  replaceUrl(url: string | false): void;
  /** Sends the answer to the element with this id instead (htmx). */
  retarget(id: string): void;
  reswap(swap: Swap): void;
  /** Swaps only the part of the answer that has this id (htmx). */
  reselect(id: string): void;
  /** Reloads the page (htmx). */
  refresh(): void;
  /** Leaves the page with a full load (htmx). */
  redirect(url: string): void;
  /** Fetches another page and swaps it in, as a boosted link does (htmx). */
  visit(url: string): void;
}
