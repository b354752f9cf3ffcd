import type { HTMLElement } from "node-html-parser";
import { HTMX_SWAPS } from "../clients/htmx.ts";
import { parseHtml, textOf } from "./markup.ts";

/** A part of an answer, the same whichever dialect carried it. */
export interface SentFragment {
  /** The id of the element that it goes into, or the selector if it has no id. */
  target: string;
  /** In Waymark's words: "update", "replace", "append" and so on. */
  swap: string;
  html: string;
  text: string;
}

/** Where the client puts markup that carries no address of its own. */
export interface MainTarget {
  readonly target: string;
  readonly swap: string | undefined;
  readonly isFrame: boolean;
}

/** The fragments in an answer or an event: the main target's first. A whole page for htmx has none. */
export function readFragments(html: string, main?: MainTarget): SentFragment[] {
  const root = parseHtml(html);
  const addressed = root.querySelectorAll("hx-partial, turbo-stream, [hx-swap-oob]").map((element) => {
    element.remove();
    return readAddressed(element);
  });
  if (!main) return addressed;
  const own = main.isFrame ? root.querySelectorAll("turbo-frame").find(({ id }) => id === main.target) : root;
  const isPage = !main.isFrame && root.querySelector("html") !== null;
  const isAbsent = addressed.length > 0 && own?.innerHTML.trim() === "";
  return !own || isPage || isAbsent ? addressed : [toFragment(main.target, main.swap, own), ...addressed];
}

/** The id that a selector such as `#a\00002eb` means. Any other selector stays as it is. */
export function toId(selector: string): string {
  if (!/^#([\w-]|[^\0-\x7f]|\\.)+$/.test(selector)) return selector;
  return selector
    .slice(1)
    .replace(/\\([\da-f]{1,6})|\\(.)/gi, (_, hex?: string, char?: string) =>
      hex ? String.fromCodePoint(parseInt(hex, 16)) : char!,
    );
}

function readAddressed(element: HTMLElement): SentFragment {
  const { attributes, id } = element;
  if (element.localName === "turbo-stream") {
    const content = element.querySelector("template") ?? element;
    return toFragment(attributes.target ?? attributes.targets ?? "", attributes.action, content);
  }
  if (element.localName === "hx-partial")
    return toFragment(toId(attributes["hx-target"] ?? id), attributes["hx-swap"], element);
  const [, style, selector] = /^([^:]*):?(.*)$/.exec(attributes["hx-swap-oob"]!)!;
  const target = toId(selector || id);
  return style === "true" || style === "outerHTML"
    ? toFragment(target, "replace", parseHtml(element.removeAttribute("hx-swap-oob").outerHTML))
    : toFragment(target, style, element);
}

function toFragment(target: string, given: string | undefined, content: HTMLElement): SentFragment {
  const [style = "update"] = given?.match(/\S+/) ?? [];
  const swap = Object.entries(HTMX_SWAPS).find(([, htmx]) => htmx === style)?.[0] ?? style;
  return { target, swap, html: content.innerHTML, text: textOf(content) };
}
