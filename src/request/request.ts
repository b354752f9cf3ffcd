import { AsyncResource } from "node:async_hooks";
import type { Context, DefaultState } from "koa";
import { hasClosed } from "../base/connection.ts";
import { nonceInPolicy } from "../base/csp.ts";
import { WaymarkError } from "../base/errors.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { randomToken } from "../base/random-token.ts";
import { report } from "../base/report.ts";
import { RequestClient } from "../clients/client.ts";
import { gateOf } from "../guards/gate.ts";
import { type Guard, requireRule } from "../guards/guard.ts";
import { type Target, toTarget } from "../guards/rule.ts";
import type { Values } from "../links/compile-path.ts";
import type { Address } from "../links/create-links.ts";
import { DeclaredQuery } from "../links/declared-query.ts";
import { UserMenu } from "../menus/user-menu.ts";
import { wantedLocales } from "../messages/locales.ts";
import { renderingOf } from "../render/rendering.ts";
import { RenderScope } from "../render/scope.ts";
import { type Viewer, viewerOf } from "../render/viewer.ts";
import type { Route } from "../routes/route.ts";
import { menuReader, type Page, toPage } from "./page.ts";
import { isUnder } from "./prefix.ts";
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

/** The request that a template renders for. @throws WaymarkError that names the asker, in a renderer. */
export function requestOfRender($global: object, asker: string): WaymarkRequest {
  return viewerOf(renderingOf($global).scope, asker) as WaymarkRequest;
}

/**
 * What Waymark knows about one request. Each part is made when it is first needed.
 * Nothing of a single feature belongs here: see `perRequest`.
 */
export class WaymarkRequest extends RenderScope implements Viewer {
  readonly ctx: Context;
  readonly site: Site;
  readonly prefix: string;
  address: Address;
  /** The method that the client meant, which a forward does not change. */
  method: string;

  #client: RequestClient | undefined;
  #menu: UserMenu | undefined;
  #page: Page | undefined;
  #showsBrowserPage = false;
  #defaults: { params: unknown; values: Values } | undefined;
  #nonce: string | undefined;
  #answering: Target | undefined;
  #onRoute: Pick<Context, "params" | "url"> | undefined;
  #closers: Set<() => void> | undefined;

  constructor(ctx: Context, site: Site, prefix: string, address: Address) {
    super();
    this.ctx = ctx;
    this.site = site;
    this.prefix = prefix;
    this.address = address;
    this.method = ctx.method;
  }

  /** Makes this the request that `requestOf` and the members of `ctx` find. */
  attach(): void {
    (this.ctx as { [REQUEST]?: WaymarkRequest })[REQUEST] = this;
  }

  get viewer(): Viewer {
    return this;
  }

  get state(): DefaultState {
    return this.ctx.state;
  }

  get client(): RequestClient {
    return (this.#client ??= new RequestClient(this.ctx));
  }

  get menu(): UserMenu {
    return (this.#menu ??= new UserMenu(this.site.menuPlan, () => menuReader(this)));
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
    return (this.#page ??= toPage(this.site, this.#pageAddress(), this.site.table.hostOf(this.ctx)));
  }

  get declaredQuery(): DeclaredQuery | undefined {
    const { table } = this.site;
    const routes = table.matching("GET", this.address.path, table.hostOf(this.ctx));
    const route = routes.find(({ name }) => name !== undefined) ?? routes.at(-1);
    return route && DeclaredQuery.of(route);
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

  mayEnter(route: Route, { path, search }: Address, host?: string): MaybeAsync<boolean> {
    const checks = this.site.placement.checksFor(route, path, search, host);
    return after(gateOf(this.ctx).decideAll(checks), ({ allowed }) => allowed);
  }

  passes(guard: Guard): MaybeAsync<boolean> {
    const verdict = gateOf(this.ctx).decidePart(requireRule(guard), this.answering);
    return after(verdict, ({ allowed }) => allowed);
  }

  onRoute<Result>(work: () => Result): Result {
    const { params, url } = this.ctx;
    if (params === this.#onRoute?.params && url === this.#onRoute?.url) return work();
    Object.assign(this.ctx, this.#onRoute);
    try {
      return work();
    } finally {
      Object.assign(this.ctx, { params, url });
    }
  }

  /** Notes which route answers. A page or a stream goes on rendering after a forward or a prefix has changed `ctx` back. */
  noteAnsweringRoute(): void {
    const { params, url, path, search } = this.ctx;
    this.#onRoute = { params, url };
    this.#answering = toTarget({ ...params }, path, search);
  }

  /** The parameters, path and query of the route that answers. It is noted before any fragment is loaded. */
  get answering(): Target {
    return this.#answering!;
  }

  /** Makes guards, the menu and the locale be worked out again, after the state has changed. */
  recheck(): void {
    gateOf(this.ctx).forget();
    this.#menu = this.#defaults = undefined;
    this.forgetLocale();
  }

  /**
   * Markup that is swapped into a page runs under that page's policy, so it takes that page's nonce.
   * A page takes the nonce of a policy that the app has set.
   */
  get nonce(): string {
    return (this.#nonce ??=
      this.client.pageNonce ?? nonceInPolicy(this.ctx.res) ?? randomToken(18, "base64url"));
  }

  report(error: unknown): Error {
    return report(this.ctx, error);
  }

  /** Whether the response has ended, or the client has left. */
  get isClosed(): boolean {
    return hasClosed(this.ctx.res) || this.ctx.res.writableEnded;
  }

  /** Calls `closer` when the response ends or the client leaves. Gives a function that cancels this. */
  onClose(closer: () => void): () => void {
    if (this.isClosed) queueMicrotask(closer);
    if (!this.#closers) {
      const closers = (this.#closers = new Set());
      // The event comes in the async context of whoever closed the socket.
      const context = new AsyncResource("waymark.close");
      this.ctx.res.once("close", () => context.runInAsyncScope(() => closers.forEach((each) => each())));
    }
    this.#closers.add(closer);
    return () => void this.#closers!.delete(closer);
  }

  protected wantedLocales(): readonly string[] {
    const { locale } = this.site.options;
    // No router has set them when the error page answers an unknown path.
    if (locale) this.ctx.params ??= {};
    return wantedLocales(this.ctx, locale?.(this.ctx));
  }

  protected helpers(): object | undefined {
    return this.site.options.helpers?.(this.ctx);
  }

  #pageAddress(): Address {
    if (!this.#showsBrowserPage) return this.address;
    const { pathname, search } = new URL(this.client.currentUrl, "http://localhost");
    const path = pathname.slice(this.prefix.length) || "/";
    return isUnder(pathname, this.prefix) && !path.startsWith("//") ? { path, search } : this.address;
  }
}
