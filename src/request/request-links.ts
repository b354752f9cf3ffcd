import type { DefaultState } from "koa";
import { gateOf } from "../guards/gate.ts";
import type { Values } from "../links/compile-path.ts";
import { checkedOptions, type Links, NO_VALUES, searchOf, toUrl } from "../links/create-links.ts";
import type { LinkArguments, LinkOptions, LinkTarget, Query, UnnamedTarget } from "../links/link-types.ts";
import { changeSearch } from "../links/query.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import type { Registered } from "../base/register.ts";
import type { WaymarkRequest } from "./request.ts";

/** An app's catalogue of links: `{ account: (links, state) => links.to("members.show", state.user) }`. */
export type CommonLinks = Readonly<Record<string, (links: Links, state: DefaultState) => string>>;

/** The links of one request. They carry its prefix and its default parameters. */
export interface RequestLinks extends Links {
  /** What stands before every path: "" or, say, "/portal". */
  readonly prefix: string;
  /** The app's `commonLinks`. */
  readonly common: { readonly [Name in keyof Registered<"commonLinks", CommonLinks>]: string };
  /**
   * The URL of this request, with some query values set or, by `null`, removed.
   *
   * ```ts
   * links.current({ page: 3, sort: null }); // "/members?letter=A&page=3"
   * ```
   */
  current(changes?: Query): string;
  /**
   * Whether the route's guards would let this user follow a link.
   * @throws LinkError as `to` does.
   */
  allows<Target extends LinkTarget>(target: Target, ...rest: LinkArguments<Target>): Promise<boolean>;
}

export class VisitLinks implements RequestLinks {
  readonly prefix: string;
  readonly #request: WaymarkRequest;
  #common: RequestLinks["common"] | undefined;

  constructor(request: WaymarkRequest) {
    this.#request = request;
    this.prefix = request.prefix;
  }

  to(target: string | UnnamedTarget, params?: object, options?: LinkOptions): string {
    return toUrl(
      this.#request.site.linkSettings,
      this.prefix,
      this.pathTo(target, params),
      options && checkedOptions(options),
    );
  }

  current(changes?: Query): string {
    const { path, search } = this.#request.address;
    // A request for "//host" must not come back as a link to that host.
    return this.prefix + path.replace(/^[/\\]+/, "/") + (changes ? changeSearch(search, changes) : search);
  }

  async allows(target: string | UnnamedTarget, params?: object, options?: LinkOptions): Promise<boolean> {
    return this.allowsNow(target, params, options && checkedOptions(options));
  }

  get common(): RequestLinks["common"] {
    if (this.#common) return this.#common;
    const common = (this.#common = {} as RequestLinks["common"]);
    for (const [name, build] of Object.entries(this.#request.site.options.commonLinks ?? {})) {
      let url: string | undefined;
      Object.defineProperty(common, name, {
        enumerable: true,
        get: () => (url ??= build(this, this.#request.ctx.state)),
      });
    }
    return common;
  }

  /** Without the prefix. */
  pathTo(target: string | UnnamedTarget, params?: object): string {
    const request = this.#request;
    return request.site.resolver.find(target).path((params ?? NO_VALUES) as Values, request.defaults);
  }

  /** Not the public form: a forgotten `await` would pass every test until a guard became async. */
  allowsNow(target: string | UnnamedTarget, params?: object, options?: LinkOptions): MaybeAsync<boolean> {
    const { site, ctx } = this.#request;
    const path = this.pathTo(target, params);
    const checks = site.placement.checksFor(
      site.resolver.find(target).route,
      path,
      searchOf(site.linkSettings, path, options),
    );
    return after(gateOf(ctx).decideAll(checks), ({ allowed }) => allowed);
  }
}
