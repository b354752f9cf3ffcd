import type { Resolver } from "../links/resolver.ts";
import type { LinkSettings, LinksOptions } from "../links/settings.ts";
import type { Bundle, Bundles } from "../messages/bundles.ts";
import type { CommonLinks } from "./request-links.ts";
import type { ViewFinder, ViewResolver } from "./resolvers.ts";

/** The options of `waymark()` that rendering reads. */
export interface RenderOptions extends LinksOptions {
  /** Links that many views use, as `links.common.name`. Each is built when it is first read. */
  commonLinks?: CommonLinks;
  /** Values for every view. */
  shared?: object;
  /** Where views are sought by name, in order. */
  views?: readonly ViewResolver[];
  /** Names of views that must exist, checked at start-up. */
  declaredViews?: readonly string[];
  /** Milliseconds that a fragment's loader may take. By default 10,000. */
  fragmentDeadline?: number;
  /** Bundles by locale. The first is the default. */
  messages?: Readonly<Record<string, Bundle>>;
  /** For dates in `format` and in messages. By default the server's. */
  timeZone?: string;
}

/** What every render shares. It is worked out once, at start-up. */
export interface RenderSite {
  readonly options: RenderOptions;
  readonly resolver: Resolver;
  readonly linkSettings: LinkSettings;
  readonly views: ViewFinder;
  readonly bundles: Bundles;
}
