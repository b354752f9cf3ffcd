import { LinkError } from "../base/errors.ts";
import type { Values } from "../links/compile-path.ts";
import { NO_VALUES, toUrl } from "../links/create-links.ts";
import type { LinkOptions, UnnamedTarget } from "../links/link-types.ts";
import { toSearch } from "../links/query.ts";
import { escapeHtml, startTag } from "../base/markup.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import { isPage } from "../menus/nearest.ts";
import type { ServerOnly } from "../marko/server-only.ts";
import type { RenderScope } from "../render/scope.ts";
import { renderingOf } from "../render/rendering.ts";

export interface LinkAttributes extends LinkOptions {
  to: string | UnnamedTarget;
  params?: object;
  caption?: string;
  content?: Marko.Body;
  ifAllowed?: boolean;
}

/** What `<way-link>` still has to render. */
export interface Unfinished {
  readonly open: string;
  readonly content: Marko.Body | undefined;
  readonly close: string;
}

const HIDDEN: Unfinished = { open: "", content: undefined, close: "" };

/** Gives the link's markup if that is all there is to it. Otherwise it gives "", and `serverOnly` has the rest. */
export function writeLink(
  $global: object,
  attributes: LinkAttributes,
  serverOnly: ServerOnly<MaybeAsync<Unfinished>>,
): string {
  const { scope } = renderingOf($global);
  const { to, params, ifAllowed, caption, content } = attributes;
  const text = content || caption == null ? "" : escapeHtml(`${caption}`);
  try {
    const open = openLink(scope, attributes) + text;
    if (!content && !ifAllowed) return `${open}</a>`;
    const link = { open, content, close: "</a>" };
    return serverOnly.put(
      ifAllowed
        ? hideIfRefused(link, scope.links.allowsNow(to, params, attributes, "<way-link ifAllowed>"))
        : link,
    );
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    // Stored data must not take a page down. Where no guard could be asked, the caption stays hidden too.
    scope.report(error);
    return ifAllowed ? "" : serverOnly.put({ open: text, content, close: "" });
  }
}

function hideIfRefused(link: Unfinished, isAllowed: MaybeAsync<boolean>): MaybeAsync<Unfinished> {
  return after(isAllowed, (allowed) => (allowed ? link : HIDDEN));
}

/** A table can hold thousands of links, so what most of them lack costs nothing here. */
function openLink(scope: RenderScope, attributes: LinkAttributes): string {
  const { query, hash } = attributes;
  const { site, prefix } = scope;
  const page = scope.viewer?.page;
  const link = site.resolver.find(attributes.to);
  const path = link.path((attributes.params ?? NO_VALUES) as Values, scope.defaults);
  const isCurrent = path === page?.path && !hash && isPage({ path, search: toSearch(query) }, page);

  let spare: Record<string, unknown> | undefined;
  let hasOptions = false;
  for (const name in attributes) {
    if (name === "to" || name === "params" || name === "caption") continue;
    if (name === "content" || name === "ifAllowed") continue;
    if (name === "query" || name === "hash" || name === "absolute" || name === "signedFor") hasOptions = true;
    else (spare ??= {})[name] = attributes[name as keyof LinkAttributes];
  }
  if (!spare && !hasOptions && !isCurrent && link.needsNoEscaping) return `<a href="${prefix}${path}">`;
  const href = toUrl(site.linkSettings, prefix, path, attributes);
  return startTag("a", { href, "aria-current": isCurrent && "page" }, spare);
}
