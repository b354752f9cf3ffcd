import type { HTMLElement } from "node-html-parser";
import type { ClientOptions } from "./client-headers.ts";
import { toId } from "./fragments.ts";
import { rootOf } from "./markup.ts";

/** What a link, a form or an element with `hx-get` sends. */
export interface ElementRequest extends ClientOptions {
  readonly method: string;
  /** As written in the markup. */
  readonly url: string;
}

const HTMX_METHODS = ["get", "post", "put", "patch", "delete"];

/** Reads an element as one client does. Undefined if that client would do nothing with it. */
export function requestOf(
  element: HTMLElement,
  as: ClientOptions["as"],
  button?: HTMLElement,
): ElementRequest | undefined {
  const native = nativeRequest(element, button);
  if (as === "turbo") {
    if (!native || inherited(element, "data-turbo") === "false") return native && { ...native, as: "plain" };
    const frame = element.getAttribute("data-turbo-frame") ?? frameOf(element);
    const streams = element.hasAttribute("data-turbo-stream");
    // The browser script aims a request at any element, and asks for streams unless that is a frame.
    const aimed = element.getAttribute("data-way-target");
    const isFrame = aimed && rootOf(element).getElementById(aimed)?.localName === "turbo-frame";
    if (aimed && !isFrame) return { ...native, as, target: aimed, streams: true };
    return { ...native, as, target: aimed ?? (frame === "_top" ? undefined : frame), streams };
  }
  if (as !== "htmx2" && as !== "htmx4") return native && { ...native, as };

  const source = element.id || undefined;
  const method = HTMX_METHODS.find((each) => htmxValue(element, each) !== undefined);
  if (method) {
    const target = targetOf(element, as) ?? (htmxInherited(element, "target", as) ? undefined : source);
    const boosted = false;
    return { method: method.toUpperCase(), url: htmxValue(element, method)!, as, source, target, boosted };
  }
  if (htmxInherited(element, "boost", as)?.value !== "true") return native && { ...native, as: "plain" };
  return native && { ...native, as, source, target: targetOf(element, as), boosted: true };
}

function nativeRequest(element: HTMLElement, button?: HTMLElement): ElementRequest | undefined {
  const href = element.getAttribute("href");
  if (element.localName !== "form") return href === undefined ? undefined : { method: "GET", url: href };
  const read = (name: string): string =>
    button?.getAttribute(`form${name}`) ?? element.getAttribute(name) ?? "";
  return { method: read("method").toUpperCase() === "POST" ? "POST" : "GET", url: read("action") };
}

function frameOf(element: HTMLElement): string | undefined {
  const frame = element.closest("turbo-frame");
  return frame?.getAttribute("target") ?? frame?.id;
}

/** The id of htmx's target. Of its relative selectors, `this`, `closest` and `find` are understood. */
function targetOf(element: HTMLElement, as: "htmx2" | "htmx4"): string | undefined {
  const found = htmxInherited(element, "target", as);
  if (!found) return undefined;
  const { value, owner } = found;
  if (toId(value) !== value) return toId(value);
  const [, relation, selector] = /^(this$|closest |find |next\b|previous\b|)(.*)$/s.exec(value)!;
  if (relation === "this") return owner.id || undefined;
  if (relation === "closest ") return element.closest(selector!)?.id || undefined;
  const scope = { "find ": element, "": rootOf(element) }[relation!];
  return scope?.querySelector(selector!)?.id || undefined;
}

/** htmx 2 inherits by default; htmx 4 only what is marked `:inherited`. */
function htmxInherited(
  element: HTMLElement,
  name: string,
  as: "htmx2" | "htmx4",
): { value: string; owner: HTMLElement } | undefined {
  for (let owner: HTMLElement | null = element; owner; owner = owner.parentNode) {
    if (as === "htmx2" && owner !== element && htmxValue(owner, "disinherit")?.includes(`hx-${name}`)) return;
    const own = as === "htmx2" || owner === element ? htmxValue(owner, name) : undefined;
    const value = own ?? (as === "htmx4" ? htmxValue(owner, `${name}:inherited`) : undefined);
    if (value !== undefined) return { value, owner };
  }
}

function htmxValue(element: HTMLElement, name: string): string | undefined {
  return element.getAttribute(`hx-${name}`) ?? element.getAttribute(`data-hx-${name}`);
}

function inherited(element: HTMLElement, name: string): string | undefined {
  return element.closest(`[${name}]`)?.getAttribute(name);
}
