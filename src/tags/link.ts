import { LinkError } from "../base/errors.ts";
import { escapeHtml, startTag } from "../base/markup.ts";
import { after, type MaybeAsync } from "../base/maybe-async.ts";
import type { Values } from "../links/compile-path.ts";
import { NO_VALUES, toUrl } from "../links/create-links.ts";
import type { AnyLinkOptions, UnnamedTarget } from "../links/link-types.ts";
import type { ServerOnly } from "../marko/server-only.ts";
import { renderingOf } from "../render/rendering.ts";
import type { RenderScope } from "../render/scope.ts";
import { type SendingAttributes, sendingAttributes } from "./sending.ts";
import { NO_MARKUP, type TagMarkup } from "./tag-markup.ts";

/** What `<way-link>` takes beside its target and the attributes of `<a>`. */
export interface LinkBehaviour extends SendingAttributes {
  /** Opens this fragment of the linked page in a `<dialog>`. */
  dialog?: string | undefined;
  /** Inside a dialog, closes it and sends nothing. Anywhere else it is an ordinary link. */
  cancel?: boolean | undefined;
  /** With `fragment`: follows the link as soon as it is about to be seen, as at the end of a list. */
  whenSeen?: boolean | undefined;
}

export interface LinkAttributes extends AnyLinkOptions, LinkBehaviour {
  to: string | UnnamedTarget;
  params?: object;
  caption?: string;
  content?: Marko.Body;
  ifAllowed?: boolean;
}

/** Gives the link's markup if that is all there is to it. Otherwise it gives "", and `serverOnly` has the rest. */
export function writeLink(
  $global: object,
  attributes: LinkAttributes,
  serverOnly: ServerOnly<MaybeAsync<TagMarkup>>,
): string {
  const { scope } = renderingOf($global);
  const { to, params, ifAllowed, caption, content } = attributes;
  const text = content || caption == null ? "" : escapeHtml(`${caption}`);
  try {
    const open = openLink(scope, attributes) + text;
    if (!content && !ifAllowed) return `${open}</a>`;
    const link = { open, body: content, close: "</a>" };
    return serverOnly.put(
      ifAllowed
        ? hideIfRefused(link, scope.links.allowsNow(to, params, attributes, "<way-link ifAllowed>"))
        : link,
    );
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    // Stored data must not take a page down. Where no guard could be asked, the caption stays hidden too.
    scope.report(error);
    return ifAllowed ? "" : serverOnly.put({ open: text, body: content, close: "" });
  }
}

function hideIfRefused(link: TagMarkup, isAllowed: MaybeAsync<boolean>): MaybeAsync<TagMarkup> {
  return after(isAllowed, (allowed) => (allowed ? link : NO_MARKUP));
}

/** A table can hold thousands of links, so what most of them lack costs nothing here. */
function openLink(scope: RenderScope, attributes: LinkAttributes): string {
  const { query, hash } = attributes;
  const { site, prefix } = scope;
  const page = scope.viewer?.page;
  const link = site.resolver.find(attributes.to);
  const path = link.path((attributes.params ?? NO_VALUES) as Values, scope.defaults);
  const isCurrent = path === page?.path && !hash && link.isHeldBy(page.search, query);

  let spare: Record<string, unknown> | undefined;
  let hasOptions = false;
  for (const name in attributes) {
    if (name === "to" || name === "params" || name === "caption") continue;
    if (name === "content" || name === "ifAllowed") continue;
    if (name === "query" || name === "hash" || name === "absolute" || name === "signedFor") hasOptions = true;
    else (spare ??= {})[name] = attributes[name as keyof LinkAttributes];
  }
  if (!spare && !hasOptions && !isCurrent && link.needsNoEscaping) return `<a href="${prefix}${path}">`;
  const href = toUrl(site.linkSettings, prefix, link, path, attributes);
  return startTag("a", { href, "aria-current": isCurrent && "page" }, spare && withBehaviour(href, spare));
}

/** Replaces Waymark's own attributes with those of the libraries. One that the app has written itself wins. */
function withBehaviour(href: string, attributes: LinkBehaviour): object {
  const { dialog, fragment = dialog, swap, history, confirm, boost, cancel, whenSeen, ...spare } = attributes;
  const sender = { tag: "way-link", url: href.split("#")[0]!, isGet: true };
  return {
    ...sendingAttributes(sender, { fragment, swap, history, confirm, boost }),
    // Makes Turbo send the link as a form, whose answer need not be a page.
    "data-turbo-stream": Boolean(fragment),
    "data-way-dialog": Boolean(dialog),
    "aria-haspopup": dialog ? "dialog" : undefined,
    "data-way-cancel": cancel,
    "data-way-seen": Boolean(fragment && whenSeen),
    ...spare,
  };
}
