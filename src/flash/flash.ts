import type { Context, Next } from "koa";
import { isFollowUp } from "../answers/follow-up.ts";
import { keepInOrder } from "../answers/in-order.ts";
import { isStreamingPage } from "../answers/markup.ts";
import { isFromOtherBuild } from "../answers/script.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { escapeHtml, startTag } from "../base/markup.ts";
import { isRead } from "../base/methods.ts";
import { codeView } from "../render/code-view.ts";
import { type Fragment, fragment } from "../render/fragment.ts";
import { viewerOf } from "../render/viewer.ts";
import { perRequest } from "../request/per-request.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";
import { FLASH_COOKIE, type FlashMessage, readFlashCookie, writeFlashCookie } from "./flash-cookie.ts";
import { isPrefetch, spoilPrefetch } from "./prefetch.ts";

/** Present if the request brings a message, or its handler adds one. */
const flashes = perRequest<Flash>("flash");
/** Set once no message can get into the cookie any more. */
const hasSettled = perRequest<true>("flash-settled");

/** The step that takes the messages which a request brings, and leaves in the cookie what its answer does not show. */
export async function carryFlash(ctx: Context, next: Next): Promise<void> {
  const request = requestOf(ctx);
  if (ctx.req.headers.cookie?.includes(FLASH_COOKIE)) flashOf(request);
  try {
    await next();
  } finally {
    flashes.get(request)?.settle();
    hasSettled.set(request, true);
  }
}

/** The messages of one request: those that it brought along, and those that its handler adds. */
class Flash {
  readonly #request: WaymarkRequest;
  readonly #brought: readonly FlashMessage[];
  readonly #added: FlashMessage[] = [];
  /** How many of the messages have been rendered. */
  #shown = 0;

  constructor(request: WaymarkRequest) {
    this.#request = request;
    this.#brought = readFlashCookie(request);
    // A browser without scripts would be sent back for the page in order, and the second answer has no message.
    if (this.#brought.length === 0) return;
    keepInOrder(request);
    // After a 304 the browser would show its stored page, which lacks the message too.
    if (isRead(request.method))
      for (const name of ["if-none-match", "if-modified-since"]) delete request.ctx.req.headers[name];
  }

  add([text, kind]: FlashMessage): void {
    const message = this.#request.translateIfKey(text);
    // A form that is sent twice would otherwise seem to have acted twice.
    const isWaiting = this.#brought.some((each) => each[0] === message && each[1] === kind);
    keepInOrder(this.#request);
    if (isWaiting) return;
    const count = this.#brought.length + this.#added.push([message, kind]);
    const isLate =
      isStreamingPage(this.#request) || isFollowUp(this.#request) || hasSettled.get(this.#request);
    if (isLate) this.#reportUnlessShown(count, message);
  }

  show(): string {
    if (!this.#isSeen) return "";
    const messages = [...this.#brought, ...this.#added];
    this.#shown = messages.length;
    return messages
      .map(([text, kind]) => `${startTag("p", { class: `way-flash-${kind}` })}${escapeHtml(text)}</p>`)
      .join("");
  }

  /** Leaves in the cookie what this answer does not show. Called just before the headers leave. */
  settle(): void {
    const { ctx } = this.#request;
    // The page itself has had the messages that its handler adds.
    const added = isFollowUp(this.#request) ? [] : this.#added;
    const messages = [...this.#brought, ...added];
    if (ctx.headerSent) return;
    if (isPrefetch(ctx)) {
      if (messages.length > 0) spoilPrefetch(ctx, added.length > 0);
      return;
    }
    // The tag may render after the headers have left, so a page that is still under way is taken to have it.
    const shown = isStreamingPage(this.#request) && this.#isSeen ? messages.length : this.#shown;
    if (shown > 0) ctx.set("Cache-Control", "no-store");
    const waiting = messages.slice(shown);
    const isChanged = this.#brought.length > 0 ? shown > 0 || added.length > 0 : waiting.length > 0;
    if (isChanged) writeFlashCookie(this.#request, waiting);
  }

  /** A late message can still be shown, by a tag further down the page or by a stream's `flashFragment`. */
  #reportUnlessShown(count: number, message: string): void {
    const error = new WaymarkError(
      "too-late",
      `The flash message ${quote(message)} came after the answer had begun, and nobody has seen it. ` +
        `Call ctx.flash() in the handler before ctx.view(), or let the fragment show the text itself.`,
    );
    this.#request.onClose(() => {
      if (this.#shown < count && this.#isSeen) this.#request.report(error);
    });
  }

  /** Nobody looks at the answer to a HEAD, and perhaps nobody at one that is prefetched, or loaded again after a deploy. */
  get #isSeen(): boolean {
    const { ctx, method } = this.#request;
    return method !== "HEAD" && !isPrefetch(ctx) && !(method === "GET" && isFromOtherBuild(this.#request));
  }
}

export function flashOf(request: WaymarkRequest): Flash {
  return flashes.get(request) ?? flashes.set(request, new Flash(request));
}

/** The markup of the request's messages, which then count as shown. */
export function showFlash(request: WaymarkRequest): string {
  return flashes.get(request)?.show() ?? "";
}

const messagesView = codeView(({ scope }) => showFlash(viewerOf(scope, "flashFragment") as WaymarkRequest));

/**
 * The flash messages, for the page's `<way-flash>`. The live region itself stays, so screen readers announce them.
 *
 * ```ts
 * ctx.flash("Booked.");
 * await ctx.fragments([balance, flashFragment], { otherwise: () => ctx.redirectTo("home") });
 * ```
 */
export const flashFragment: Fragment<object> = fragment("flash", messagesView);
