import { LinkError } from "../errors.ts";
import { toUrl } from "../links/create-links.ts";
import type { LinkOptions, UnnamedTarget } from "../links/link-types.ts";
import { toSearch } from "../links/query.ts";
import { escapeHtml, startTag } from "../markup.ts";
import { after, type MaybeAsync } from "../maybe-async.ts";
import { isPage } from "../menus/nearest.ts";
import type { Visit } from "./visit.ts";

export interface LinkAttributes extends LinkOptions {
  to: string | UnnamedTarget;
  params?: object;
  caption?: string;
  content?: unknown;
  ifAllowed?: boolean;
}

/** The markup around the body of a `<way-link>`, or undefined if this user should not see it. */
export function linkTags(
  visit: Visit,
  attributes: LinkAttributes,
): MaybeAsync<[open: string, close: string] | undefined> {
  const { to, params, query, hash, absolute, signedFor, ifAllowed, caption, content, ...spare } = attributes;
  const text = content || caption == null ? "" : escapeHtml(`${caption}`);
  const options = { query, hash, absolute, signedFor };
  try {
    const path = visit.links.pathTo(to, params);
    const href = toUrl(visit.site.linkSettings, visit.prefix, path, options);
    const { page } = visit;
    const isCurrent = path === page.path && !hash && isPage({ path, search: toSearch(query) }, page);
    const open = startTag("a", { href, "aria-current": isCurrent && "page" }, spare) + text;
    if (!ifAllowed) return [open, "</a>"];
    return after(visit.links.allowsNow(to, params, options), (allowed) =>
      allowed ? [open, "</a>"] : undefined,
    );
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    // Stored data must not take a page down. Where no guard could be asked, the caption stays hidden too.
    visit.report(error);
    return ifAllowed ? undefined : [text, ""];
  }
}
