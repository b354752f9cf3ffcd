import type { DefaultState } from "koa";
import type { MaybeAsync } from "../base/maybe-async.ts";
import type { Values } from "../links/compile-path.ts";
import { type Address, checkedOptions, NO_VALUES, searchOf, toUrl } from "../links/create-links.ts";
import type { AnyLinkOptions, Query, UnnamedTarget } from "../links/link-types.ts";
import { changeSearch } from "../links/query.ts";
import type { RequestLinks } from "./request-links.ts";
import type { RenderSite } from "./site.ts";
import { type Viewer, viewerOf } from "./viewer.ts";

/** The part of a render's scope that its links read. */
interface LinkScope {
  readonly site: RenderSite;
  readonly prefix: string;
  readonly defaults: Values | undefined;
  readonly state: DefaultState;
  readonly viewer: Viewer | undefined;
}

/** `links` in a view and on `ctx`. */
export class ScopeLinks implements RequestLinks {
  readonly prefix: string;
  readonly #scope: LinkScope;
  #common: RequestLinks["common"] | undefined;

  constructor(scope: LinkScope) {
    this.#scope = scope;
    this.prefix = scope.prefix;
  }

  to(target: string | UnnamedTarget, params?: object, options?: AnyLinkOptions): string {
    return this.urlOf(target, params, options && checkedOptions(options));
  }

  current(changes?: Query): string {
    const viewer = viewerOf(this.#scope, "links.current()");
    const { path, search } = viewer.address;
    const query = changes
      ? (viewer.declaredQuery?.changed(search, changes) ?? changeSearch(search, changes))
      : search;
    // A request for "//host" must not come back as a link to that host.
    return this.prefix + path.replace(/^[/\\]+/, "/") + query;
  }

  async allows(target: string | UnnamedTarget, params?: object, options?: AnyLinkOptions): Promise<boolean> {
    return this.allowsNow(target, params, options && checkedOptions(options), "links.allows()");
  }

  get common(): RequestLinks["common"] {
    if (this.#common) return this.#common;
    const common = (this.#common = {} as RequestLinks["common"]);
    for (const [name, build] of Object.entries(this.#scope.site.options.commonLinks ?? {})) {
      let url: string | undefined;
      Object.defineProperty(common, name, {
        enumerable: true,
        get: () => (url ??= build(this, this.#scope.state)),
      });
    }
    return common;
  }

  /** As `to`, for a caller that has options of its own and has checked them. */
  urlOf(
    target: string | UnnamedTarget,
    params: object | undefined,
    options: AnyLinkOptions | undefined,
  ): string {
    const { site, defaults } = this.#scope;
    const link = site.resolver.find(target);
    const path = link.path((params ?? NO_VALUES) as Values, defaults);
    return toUrl(site.linkSettings, this.prefix, link, path, options);
  }

  /** Without the prefix. */
  addressOf(
    target: string | UnnamedTarget,
    params: object | undefined,
    options: AnyLinkOptions | undefined,
  ): Address {
    const { site, defaults } = this.#scope;
    const link = site.resolver.find(target);
    const path = link.path((params ?? NO_VALUES) as Values, defaults);
    return { path, search: searchOf(site.linkSettings, link, path, options) };
  }

  /** Not the public form: a forgotten `await` would pass every test until a guard became async. */
  allowsNow(
    target: string | UnnamedTarget,
    params: object | undefined,
    options: AnyLinkOptions | undefined,
    asker: string,
  ): MaybeAsync<boolean> {
    const { resolver, linkSettings } = this.#scope.site;
    const address = this.addressOf(target, params, options);
    const host = options?.absolute ? URL.parse(linkSettings.origin ?? "")?.host : undefined;
    return viewerOf(this.#scope, asker).mayEnter(resolver.find(target).route, address, host);
  }
}
