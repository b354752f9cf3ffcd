import assert from "node:assert";
import { HTMLElement, type Node, parse, TextNode } from "node-html-parser";
import { quote } from "../base/error-wording.ts";

const INLINE = /^(a|abbr|b|bdi|bdo|cite|code|data|em|i|kbd|mark|q|s|small|span|strong|sub|sup|time|u)$/i;

/** Parsed HTML: a whole answer, or one element of it. */
export class Markup {
  readonly #element: HTMLElement;
  readonly #origin: string;

  /** `origin` says in a failure's message where the markup is from. */
  constructor(element: HTMLElement, origin: string) {
    this.#element = element;
    this.#origin = origin;
  }

  /** What a reader sees: no tags or scripts, and single spaces. */
  get text(): string {
    return textOf(this.#element);
  }

  /** The markup inside it. */
  get html(): string {
    return this.#element.innerHTML;
  }

  get attributes(): Readonly<Record<string, string>> {
    return this.#element.attributes;
  }

  /** The first element that a CSS selector matches. Fails if there is none. */
  find(selector: string): Markup {
    return new Markup(requireElement(this.#element, selector, this.#origin), this.#origin);
  }

  findAll(selector: string): Markup[] {
    return this.#element.querySelectorAll(selector).map((each) => new Markup(each, this.#origin));
  }

  has(selector: string): boolean {
    return this.#element.querySelector(selector) !== null;
  }
}

/** Parses HTML, and moves slow fragments into their slots as the page's scripts would. */
export function parseHtml(html: string): HTMLElement {
  const root = parse(html, {
    comment: true,
    blockTextElements: { script: true, style: true, noscript: true },
  });
  for (const late of root.querySelectorAll("template[data-slot]")) {
    const slot = root.getElementById(late.getAttribute("data-slot")!);
    slot?.removeAttribute("aria-busy").set_content(late.innerHTML);
    late.nextElementSibling?.remove();
    late.remove();
  }
  return root;
}

export function requireElement(root: HTMLElement, selector: string, origin: string): HTMLElement {
  return (
    root.querySelector(selector) ??
    assert.fail(`Nothing matches ${quote(selector)} in ${origin}. The text there is ${quote(textOf(root))}.`)
  );
}

export function textOf(element: HTMLElement): string {
  const read = (node: Node): string => {
    if (node instanceof TextNode) return /^<!doctype/i.test(node.rawText.trim()) ? "" : node.text;
    if (!(node instanceof HTMLElement) || /^(script|style|noscript)$/i.test(node.rawTagName)) return "";
    const text = node.childNodes.map(read).join("");
    return INLINE.test(node.rawTagName) ? text : ` ${text} `;
  };
  // Only HTML's own white space: the no-break space in a formatted amount is part of the text.
  return read(element)
    .replace(/[ \t\r\n\f]+/g, " ")
    .trim();
}

export function rootOf(element: HTMLElement): HTMLElement {
  return element.parentNode ? rootOf(element.parentNode) : element;
}
