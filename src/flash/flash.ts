import type { WaymarkRequest } from "../request/request.ts";
import { type Fragment, fragment } from "../render/fragment.ts";
import { escapeHtml, startTag } from "../base/markup.ts";
import type { Output } from "../marko/sink.ts";
import { renderingOf } from "../render/rendering.ts";
import type { View } from "../render/view-types.ts";
import { translated } from "../forms/binding/issues.ts";
import { type FlashKind, type FlashMessage, readFlashCookie, writeFlashCookie } from "./flash-cookie.ts";

/** The messages of one request: those that it brought along, and those that its handler adds. */
export class Flash {
  readonly #request: WaymarkRequest;
  readonly #brought: readonly FlashMessage[];
  readonly #added: FlashMessage[] = [];
  /** How many of the messages have been rendered. */
  #shown = 0;

  constructor(request: WaymarkRequest) {
    this.#request = request;
    this.#brought = readFlashCookie(request);
    // A browser without scripts would be sent back for the page in order, and the second answer has no message.
    if (this.#brought.length > 0) request.needsOrder = true;
  }

  add(text: string, kind: FlashKind = "success"): void {
    const message = translated(this.#request, text);
    // A form that is sent twice would otherwise seem to have acted twice.
    const isWaiting = this.#brought.some((each) => each[0] === message && each[1] === kind);
    if (!isWaiting) this.#added.push([message, kind]);
    this.#request.needsOrder = true;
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
    const { ctx, isStreamingPage } = this.#request;
    const messages = [...this.#brought, ...this.#added];
    if (ctx.headerSent) return;
    // The tag may render after the headers have left, so a page that is still under way is taken to have it.
    const shown = isStreamingPage && this.#isSeen ? messages.length : this.#shown;
    if (shown > 0) ctx.set("Cache-Control", "no-store");
    const waiting = messages.slice(shown);
    const isChanged = this.#brought.length > 0 ? shown > 0 || this.#added.length > 0 : waiting.length > 0;
    if (isChanged) writeFlashCookie(this.#request, waiting);
  }

  /** Nobody looks at the answer to a HEAD, and perhaps nobody at a prefetched one. */
  get #isSeen(): boolean {
    const { ctx, method } = this.#request;
    return (
      method !== "HEAD" &&
      !["Sec-Purpose", "X-Sec-Purpose", "Purpose"].some((name) => ctx.get(name).includes("prefetch"))
    );
  }
}

export function flashOf(request: WaymarkRequest): Flash {
  return (request.flash ??= new Flash(request));
}

/** A view written by hand, because the main entry loads without a template compiler. */
const messagesView = {
  render: ({ $global }: { $global: object }): Output => ({
    pipe(sink) {
      sink.write(renderingOf($global).request.flash?.show() ?? "");
      sink.end();
    },
  }),
};

/**
 * The flash messages, for the page's `<way-flash>`. The live region itself stays, so screen readers announce them.
 *
 * ```ts
 * ctx.flash("Booked.");
 * await ctx.fragments([balance, flashFragment], { otherwise: () => ctx.redirectTo("home") });
 * ```
 */
export const flashFragment: Fragment<object> = fragment("flash", messagesView as unknown as View);
