import type { Context } from "koa";
import { viteBridge } from "../dev/vite-bridge.ts";
import { WaymarkError } from "../base/errors.ts";
import type { Flash } from "../flash/flash.ts";
import { RequestClient } from "../clients/client.ts";
import { gateOf } from "../guards/gate.ts";
import type { Values } from "../links/compile-path.ts";
import type { Address } from "../links/create-links.ts";
import { FEED } from "../live/bus.ts";
import { UserMenu } from "../menus/user-menu.ts";
import type { MessageValues, Translate } from "../messages/bundles.ts";
import { createFormat, type Format } from "../messages/format.ts";
import { wantedLocales, withParents } from "../messages/locales.ts";
import { report } from "../base/report.ts";
import { randomToken } from "../base/random-token.ts";
import type { AnswerPromise } from "../answers/answer-promise.ts";
import { type Page, toPage, viewerOf } from "./page.ts";
import { isUnder } from "./prefix.ts";
import { VisitLinks } from "./request-links.ts";
import type { Site } from "./site.ts";

export const REQUEST = Symbol.for("koa-waymark.request");

export function requestOf(ctx: Context): WaymarkRequest {
  const request = (ctx as { [REQUEST]?: WaymarkRequest })[REQUEST];
  if (request) return request;
  throw new WaymarkError(
    "outside-waymark",
    `This request has not reached waymark() yet. Put the middleware after it, or into its option "use".`,
  );
}

/** What Waymark knows about one request. Each part is made when it is first needed. */
export class WaymarkRequest {
  readonly ctx: Context;
  readonly site: Site;
  readonly prefix: string;
  /** What the client asked for, which a forward does not change. */
  readonly address: Address;
  readonly method: string;
  /** The newest change when the request began, which is before its data is loaded. */
  readonly busPosition: string | undefined;
  /** Set when this page cannot be asked for a second time, so its fragments must come in order. */
  needsOrder = false;
  /** Set when the answer is a whole page that is still rendering as its headers leave. */
  isStreamingPage = false;
  /** Present if the request brings a flash message, or its handler adds one. */
  flash: Flash | undefined;
  /** Set while the error page is answering. */
  isFailing = false;
  /** Set when the app has chosen a redirect's status itself. */
  keepsRedirect = false;
  /** The answers that are being prepared, in case a handler does not wait for them. */
  readonly answering: AnswerPromise[] = [];
  /** The addresses that this request has been forwarded to. */
  forwards: string[] | undefined;

  #links: VisitLinks | undefined;
  #client: RequestClient | undefined;
  #menu: UserMenu | undefined;
  #page: Page | undefined;
  #showsBrowserPage = false;
  #defaults: { params: unknown; values: Values } | undefined;
  #nonce: string | undefined;
  #locale: string | undefined;
  #wanted: readonly string[] | undefined;
  #format: Format | undefined;
  #closers: Set<() => void> | undefined;

  constructor(ctx: Context, site: Site, prefix: string, address: Address) {
    this.ctx = ctx;
    this.site = site;
    this.prefix = prefix;
    this.address = address;
    this.method = ctx.method;
    this.busPosition = site.bus[FEED].position;
  }

  get links(): VisitLinks {
    return (this.#links ??= new VisitLinks(this));
  }

  get client(): RequestClient {
    return (this.#client ??= new RequestClient(this.ctx));
  }

  get menu(): UserMenu {
    return (this.#menu ??= new UserMenu(this.site.menuPlan, () => viewerOf(this)));
  }

  /** Asked again after routing, since defaults usually come from the route's parameters. */
  get defaults(): Values | undefined {
    const { defaults } = this.site.options;
    if (!defaults) return undefined;
    const { params } = this.ctx;
    if (!this.#defaults || this.#defaults.params !== params) {
      this.ctx.params ??= {};
      this.#defaults = { params: this.ctx.params, values: defaults(this.ctx) as Values };
    }
    return this.#defaults.values;
  }

  /** The page that the answer will be seen on. */
  get page(): Page {
    return (this.#page ??= toPage(this.site, this.#pageAddress()));
  }

  get pageUrl(): string {
    if (!this.#showsBrowserPage) return this.links.current();
    return this.prefix + this.page.path + this.page.search;
  }

  /** The answer is a part for the page in the browser, so the menu's current entry is that page's. */
  showOnBrowserPage(): void {
    this.#showsBrowserPage = this.client.kind !== "plain";
    this.#page = this.#menu = undefined;
  }

  /** Makes guards, the menu and the locale be worked out again, after the state has changed. */
  recheck(): void {
    gateOf(this.ctx).forget();
    this.#menu = this.#defaults = this.#locale = this.#wanted = this.#format = undefined;
  }

  get locale(): string {
    return (this.#locale ??= this.site.bundles.choose(this.#wantedLocales));
  }

  /** The variants of a view to try, best first. None comes after the default language, which the plain view is in. */
  get viewLocales(): readonly string[] {
    const tried = this.site.options.messages ? [this.locale] : this.#wantedLocales;
    const locales = tried.flatMap(withParents);
    const last = locales.indexOf(withParents(this.site.bundles.defaultLocale).at(-1)!);
    return last === -1 ? locales : locales.slice(0, last + 1);
  }

  /** A faulty message is reported and shows its key, so that it does not take a page down. */
  readonly t: Translate = (key: string, values?: MessageValues, defaultText?: string) => {
    try {
      return this.site.bundles.translate(this.locale, key, values, defaultText);
    } catch (error) {
      this.report(error);
      return key;
    }
  };

  get format(): Format {
    return (this.#format ??= createFormat(this.locale, this.site.options.timeZone));
  }

  /** The lower layers of every view's model. */
  viewGlobals(): object {
    const { links, menu, t, format, locale, ctx } = this;
    const { shared, helpers } = this.site.options;
    return { ...shared, links, menu, t, format, locale, state: ctx.state, ...helpers?.(ctx) };
  }

  /** Markup that is swapped into a page runs under that page's policy, so it takes that page's nonce. */
  get nonce(): string {
    return (this.#nonce ??= this.client.pageNonce ?? randomToken(18, "base64url"));
  }

  /** Sets the Content-Security-Policy, unless the app already has. */
  secure(): void {
    const { csp = defaultPolicy } = this.site.options;
    const { res } = this.ctx;
    if (csp && !res.hasHeader("Content-Security-Policy"))
      res.setHeader("Content-Security-Policy", csp(this.nonce, this.ctx));
  }

  /** Waits for an answer that a handler started and did not wait for. */
  async unawaitedAnswer(): Promise<void> {
    const { answering, ctx } = this;
    const isOpen = (): boolean =>
      ctx.body == null && ctx.respond !== false && !(ctx.status >= 204 && ctx.status < 400);
    while (answering.length > 0 && isOpen()) await answering.shift()!.finished();
  }

  report(error: unknown): Error {
    return report(this.ctx, error);
  }

  /** Whether the response has ended, or the client has left. */
  get isClosed(): boolean {
    return this.ctx.res.closed || this.ctx.res.writableEnded;
  }

  /** Calls `closer` when the response ends or the client leaves. Gives a function that cancels this. */
  onClose(closer: () => void): () => void {
    if (this.isClosed) queueMicrotask(closer);
    if (!this.#closers) {
      const closers = (this.#closers = new Set());
      this.ctx.res.once("close", () => closers.forEach((each) => each()));
    }
    this.#closers.add(closer);
    return () => void this.#closers!.delete(closer);
  }

  get #wantedLocales(): readonly string[] {
    if (this.#wanted) return this.#wanted;
    const { locale } = this.site.options;
    // No router has set them when the error page answers an unknown path.
    if (locale) this.ctx.params ??= {};
    return (this.#wanted = wantedLocales(this.ctx, locale?.(this.ctx)));
  }

  #pageAddress(): Address {
    if (!this.#showsBrowserPage) return this.address;
    const { pathname, search } = new URL(this.client.currentUrl, "http://localhost");
    const path = pathname.slice(this.prefix.length) || "/";
    return isUnder(pathname, this.prefix) && !path.startsWith("//") ? { path, search } : this.address;
  }
}

function defaultPolicy(nonce: string): string {
  const policy = `script-src 'self' 'nonce-${nonce}'; object-src 'none'; base-uri 'self'`;
  // Vite's client waits in a worker for a restarted server, and only then reloads the page.
  return !import.meta.env?.PROD && viteBridge().isServing ? `${policy}; worker-src 'self' blob:` : policy;
}
