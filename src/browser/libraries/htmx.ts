// What htmx 2 and htmx 4 have in common.
import { createExchange, type Exchange, isOwn, replaces, type Sent } from "../exchange.ts";
import { needsMorph } from "../morph.ts";
import { formAttribute, submitterOf, toUrl } from "../navigate.ts";

declare const htmx: { ajax(method: string, url: string, options: object): unknown };

/** Stands before "innerHTML" or "outerHTML" in the name of a swap that morphs. */
export const MORPH = "way-";

/** An answer that has nothing but addressed fragments. */
export const ONLY_PARTIALS = /^<hx-partial hx-target="#.*<\/hx-partial>$/s;

export function streamHeaders(): Record<string, string> {
  return { Accept: "text/event-stream", "HX-Request": "true", "HX-Current-URL": location.href };
}

export function visit(url: string): void {
  htmx.ajax("GET", url, { target: document.body, swap: "innerHTML show:top", push: "true" });
}

/** `selectsPage` is for a boosted element that takes a page's main part, with `hx-select`. */
export function htmxExchange(sent: Omit<Sent, "isPage" | "isSynced">, selectsPage?: unknown): Exchange {
  const { source, target, swap, headers } = sent;
  // A fragment's own swap counts, unless the element has chosen one.
  if (!swap.startsWith("innerHTML") && isOwn(sent.url)) headers["Waymark-Own-Swap"] = "true";
  return createExchange({
    ...sent,
    isPage: replaces(swap) && (target === document.body || !!selectsPage),
    isSynced: !!source.closest("[hx-sync],[data-hx-sync],[hx-sync\\:inherited],[hx-trigger*=queue]"),
  });
}

/** The address that a browser would send a form to. Undefined where the form's own `hx-post` or the like decides. */
export function actionOf(
  { source, event, isRead, concerns }: Exchange,
  isBoosted: unknown,
): string | undefined {
  const counts = event?.type === "submit" && (isBoosted || submitterOf(event)?.hasAttribute("formaction"));
  if (!counts || !concerns.some(({ name }) => name === "html-rules")) return undefined;
  const url = toUrl(formAttribute(source, event, "action") || location.href);
  // The fields take the place of the query.
  if (isRead) url.search = "";
  return url.href;
}

export function morphing(swap: string, target: Element): string {
  return /^(inner|outer)HTML/.test(swap) && needsMorph(target) ? MORPH + swap : swap;
}

/**
 * The partials of an event, one by one, since a target may come with the partial before it. As under Turbo, an added
 * element takes the place of one with the same id, and a missing target is no error.
 */
export function* partialsOf(html: string, isAsked?: boolean): Generator<string> {
  const parser = document.createElement("template");
  // Table rows survive only inside a template, which is also what htmx makes of a partial.
  parser.innerHTML = html
    .replaceAll("<hx-partial ", '<template hx type="partial" ')
    .replaceAll("</hx-partial>", "</template>");
  for (const partial of parser.content.children as Iterable<HTMLTemplateElement>) {
    const target = document.querySelector(partial.getAttribute("hx-target")!);
    const swap = partial.getAttribute("hx-swap")!;
    if (!target) continue;
    if (!replaces(swap)) {
      const parent = /^(beforeend|afterbegin)$/.test(swap) ? target : target.parentElement;
      for (const { id } of partial.content.children) {
        const twin = document.getElementById(id);
        if (twin !== target && twin?.parentElement === parent) twin.remove();
      }
    }
    if (!isAsked) partial.setAttribute("hx-swap", morphing(swap, target));
    yield toMarkup(partial);
  }
}

/** Markup that parses to the same nodes again, which `outerHTML` alone is not. */
function toMarkup(partial: HTMLTemplateElement): string {
  // The parser drops one line break at the start of these.
  for (const element of partial.content.querySelectorAll("textarea,pre")) element.prepend("\n");
  // Older browsers write "<" in an attribute as it is, and htmx would take such text for one of its tags.
  return partial.outerHTML.replace(/<(?=\/?(hx-|head[\s>]))/gi, "&lt;").replaceAll("\r", "&#13;");
}
