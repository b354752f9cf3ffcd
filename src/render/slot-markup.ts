import { escapeHtml, startTag } from "../base/markup.ts";
import { idSelector } from "../clients/htmx.ts";
import type { Rendered } from "./rendering.ts";
import type { RenderScope } from "./scope.ts";

/** Moves the template before it into its slot, then takes both away. */
const FILL_SLOT =
  "(s=>{let t=s.previousSibling,e=document.getElementById(t.dataset.slot);t.remove();s.remove();" +
  'if(e){e.replaceChildren(t.content);e.removeAttribute("aria-busy");self.htmx?.process(e)}})(document.currentScript)';

/** A slot's content: the fragment, or a note that it failed with a link that tries again. */
export function contentOf(scope: RenderScope, id: string, result: Rendered, slotElement = "div"): string {
  if (!result.error) return result.html ?? "";
  const failed = scope.t("waymark.fragment.failed", {}, "This part could not be loaded.");
  const retry = scope.t("waymark.fragment.retry", {}, "Try again");
  // Without a library this reloads the page.
  const href = scope.viewer?.pageUrl;
  const link = startTag("a", {
    href,
    "hx-get": href,
    "hx-target": idSelector(id),
    "hx-swap": "innerHTML",
    "data-way-target": id,
    "data-turbo-stream": true,
  });
  const note = `<p class="way-fragment-error" role="alert">${escapeHtml(failed)} ${link}${escapeHtml(retry)}</a></p>`;
  return fitInto(slotElement, note);
}

/** Content that is sent after its slot. A `<template>` may stand anywhere, and keeps table rows whole. */
export function lateContent(id: string, nonce: string, html: string): string {
  return `${startTag("template", { "data-slot": id })}${html}</template>${startTag("script", { nonce })}${FILL_SLOT}</script>`;
}

/** Wraps flow content so that the parser leaves it inside a table section or a list. */
export function fitInto(slotElement: string, html: string, attributes: object = {}): string {
  if (/^(tbody|thead|tfoot|table)$/.test(slotElement))
    return `${startTag("tr", attributes)}<td colspan="99">${html}</td></tr>`;
  if (slotElement === "tr") return `${startTag("td", attributes)}${html}</td>`;
  return /^(ul|ol|menu)$/.test(slotElement) ? `${startTag("li", attributes)}${html}</li>` : html;
}
