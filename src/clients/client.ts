import type { IncomingHttpHeaders } from "node:http";
import type { Context } from "koa";
import { NONCE } from "../base/csp.ts";
import { vary } from "../base/vary.ts";
import type { Client } from "./client-types.ts";
import type { Dialect } from "./dialect.ts";
import {
  htmx,
  HTMX_SWAPS,
  idSelector,
  readHeader,
  readId,
  readPrompt,
  toHeaderJson,
  toHeaderUrl,
} from "./htmx.ts";
import { lateRedirect } from "./late-redirect.ts";
import { checkId, checkSwap, type Swap, SWAPS } from "./swap.ts";
import { turbo, TURBO_STREAM } from "./turbo.ts";

export const EVENT_STREAM = "text/event-stream";

/** The headers that choose between a page, a fragment and their dialects. */
const DECIDING_HEADERS =
  "Accept, HX-Request, HX-Request-Type, HX-Target, HX-Source, HX-Boosted, HX-History-Restore-Request, " +
  "Turbo-Frame, X-Turbo-Request-Id, Waymark-Nonce, Waymark-Target";

const NO_AIM = new URLSearchParams();

/** `ctx.client`, with more members for Waymark's own use. Making one adds to `Vary`. */
export class RequestClient implements Client {
  readonly kind: Client["kind"];
  readonly isRestoring: boolean;
  readonly #ctx: Context;
  readonly #headers: IncomingHttpHeaders;
  #events: Map<string, unknown> | undefined;

  constructor(ctx: Context) {
    this.#ctx = ctx;
    const headers = (this.#headers = ctx.req.headers);
    this.isRestoring = headers["hx-history-restore-request"] === "true";
    if (this.isRestoring || headers["hx-request"] === "true") this.kind = "htmx";
    else if (headers["turbo-frame"] || headers["x-turbo-request-id"] || this.#accepts(TURBO_STREAM))
      this.kind = "turbo";
    else this.kind = "plain";
    vary(ctx, DECIDING_HEADERS);
  }

  get target(): string | undefined {
    const { aimedAt } = this;
    if (aimedAt) return aimedAt;
    if (this.kind === "turbo") return this.#headers["turbo-frame"] as string | undefined;
    const wantsPage =
      this.kind === "plain" || this.isRestoring || this.#headers["hx-request-type"] === "full";
    return wantsPage ? undefined : readId(this.#headers, "hx-target");
  }

  get isBoosted(): boolean {
    return this.#headers["hx-boosted"] === "true";
  }

  get source(): string | undefined {
    vary(this.#ctx, "HX-Trigger");
    return readId(this.#headers, this.#headers["hx-source"] ? "hx-source" : "hx-trigger");
  }

  get prompt(): string | undefined {
    vary(this.#ctx, "HX-Prompt");
    return readPrompt(this.#headers);
  }

  get currentUrl(): string {
    if (this.kind === "plain" || this.isRestoring) return this.#ctx.originalUrl;
    const header = this.kind === "htmx" ? "HX-Current-URL" : "Referer";
    vary(this.#ctx, header);
    const url = URL.parse(readHeader(this.#headers, header.toLowerCase()) ?? "");
    // Two slashes at the start, of either kind, would make the path a link to another host.
    return url && /^\/(?![/\\])/.test(url.pathname) ? url.pathname + url.search : this.#ctx.originalUrl;
  }

  /** The id that a link or form names as its `fragment`, or that of a slot which was left for later. */
  get aimedAt(): string | undefined {
    return (this.kind !== "plain" && this.#aim.get("id")) || undefined;
  }

  /** How a link or form asks for its fragment to be placed. htmx does that by itself, but Turbo has to be told. */
  get swap(): Swap | undefined {
    return SWAPS.find((swap) => swap === this.#aim.get("swap"));
  }

  /** Whether htmx's sender names a swap of its own, as the browser script reports it. */
  get hasOwnSwap(): boolean {
    vary(this.#ctx, "Waymark-Own-Swap");
    return this.#headers["waymark-own-swap"] !== undefined;
  }

  /** Whether the page is known to have no element with this id. The browser script lists them for a change. */
  lacks(id: string): boolean {
    const ids = this.#headers["waymark-ids"] as string | undefined;
    return ids !== undefined && !ids.split(",").includes(encodeURIComponent(id.toWellFormed()));
  }

  /** Whether the browser script wants a page with its slow fragments in it, however long they take. */
  get waitsForAll(): boolean {
    vary(this.#ctx, "Waymark-Wait");
    return this.#headers["waymark-wait"] !== undefined;
  }

  /** Whether the target stands in a dialog. */
  get isDialog(): boolean {
    return this.#aim.has("dialog");
  }

  /** Whether the browser script is fetching a fragment that the page had left for later. */
  get isDeferred(): boolean {
    return this.#aim.has("slot");
  }

  /** The name of that fragment's slot element, such as "tbody". */
  get slotElement(): string | undefined {
    return this.#aim.get("slot") ?? undefined;
  }

  /** The answer has new content for the dialog. Any other success closes it. */
  keepDialogOpen(): void {
    if (this.isDialog) this.#ctx.set("Waymark-Dialog", "open");
  }

  /** How this client takes several fragments, if it does. */
  get dialect(): Dialect | undefined {
    if (this.kind === "htmx") return this.isRestoring ? undefined : htmx;
    return this.#accepts(TURBO_STREAM) ? turbo : undefined;
  }

  get acceptsEvents(): boolean {
    return this.#accepts(EVENT_STREAM);
  }

  /** Whether htmx will put the answer into a part of the page. Unknown for htmx 2 without the browser script. */
  get isForPart(): boolean | undefined {
    if (this.kind !== "htmx" || this.isRestoring) return false;
    const type = this.#headers["hx-request-type"];
    if (type !== undefined) return type === "partial" && this.#headers["hx-target"] !== "body";
    return this.isBoosted && this.target === undefined ? false : undefined;
  }

  /** The nonce of the page that the answer will be swapped into, as the browser script sends it. */
  get pageNonce(): string | undefined {
    const nonce = this.kind === "plain" ? undefined : (this.#headers["waymark-nonce"] as string | undefined);
    return nonce && NONCE.test(nonce) ? nonce : undefined;
  }

  trigger(event: string, detail: unknown = {}): void {
    // htmx 4 reads properties of the detail, so null would fail there.
    (this.#events ??= new Map()).set(event, detail ?? {});
    this.#ctx.set("HX-Trigger", toHeaderJson(Object.fromEntries(this.#events)));
  }

  pushUrl(url: string | false): void {
    this.#ctx.set("HX-Push-Url", toHeaderUrl(`${url}`));
  }

  replaceUrl(url: string | false): void {
    this.#ctx.set("HX-Replace-Url", toHeaderUrl(`${url}`));
  }

  retarget(id: string): void {
    this.#ctx.set("HX-Retarget", idSelector(checkId(id)));
  }

  reswap(swap: Swap): void {
    this.#ctx.set("HX-Reswap", HTMX_SWAPS[checkSwap(swap)]);
  }

  reselect(id: string): void {
    this.#ctx.set("HX-Reselect", idSelector(checkId(id)));
  }

  refresh(): void {
    this.#ctx.set("HX-Refresh", "true");
  }

  redirect(url: string): void {
    if (this.#ctx.headerSent) throw lateRedirect(url);
    this.#ctx.set("HX-Redirect", toHeaderUrl(url));
  }

  visit(url: string): void {
    if (this.#ctx.headerSent) throw lateRedirect(url);
    this.#ctx.set("HX-Location", toHeaderJson({ path: toHeaderUrl(url) }));
  }

  /** What the browser script says of the element that the answer is for, spelled as a query. */
  get #aim(): Pick<URLSearchParams, "get" | "has"> {
    const header = this.#headers["waymark-target"] as string | undefined;
    return header ? new URLSearchParams(header) : NO_AIM;
  }

  #accepts(type: string): boolean {
    // Only by name: a wildcard does not mean that the client knows what to do with these.
    return this.#headers.accept?.includes(type) === true && this.#ctx.accepts().includes(type);
  }
}
