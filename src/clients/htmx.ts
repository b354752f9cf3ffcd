import type { IncomingHttpHeaders } from "node:http";
import { startTag } from "../base/markup.ts";
import type { Dialect } from "./dialect.ts";
import { escapeFalseTags } from "./false-tags.ts";
import type { Swap } from "./swap.ts";

export const HTMX_SWAPS: Readonly<Record<Swap, string>> = {
  update: "innerHTML",
  replace: "outerHTML",
  append: "beforeend",
  prepend: "afterbegin",
  before: "beforebegin",
  after: "afterend",
  remove: "delete",
};

/** `<hx-partial>` works in htmx 4 and 2.0.11 and, unlike out-of-band swaps, keeps table rows. */
export const htmx: Dialect = {
  contentType: "text/html; charset=utf-8",
  address: (target, swap, html) =>
    `${startTag("hx-partial", { "hx-target": idSelector(target), "hx-swap": HTMX_SWAPS[swap] })}${escapeFalseTags(html)}</hx-partial>`,
};

/** The id in `HX-Target` or `HX-Source`. htmx 2 sends the bare id; htmx 4 sends `div#id`, or `div` alone. */
export function readId(headers: IncomingHttpHeaders, name: string): string | undefined {
  const value = readHeader(headers, name);
  if (value === undefined || value === "body") return undefined;
  const id = /^[\w-]*#(.+)$/.exec(value)?.[1];
  if (id !== undefined) return decoded(id);
  return headers["hx-source"] === undefined ? value : undefined;
}

/** htmx 2 percent-encodes a value that a header cannot carry, and says so in another header. */
export function readHeader(headers: IncomingHttpHeaders, name: string): string | undefined {
  const value = headers[name] as string | undefined;
  return value && headers[`${name}-uri-autoencoded`] === "true" ? decoded(value) : value;
}

/** htmx 4, which alone sends `HX-Source`, always percent-encodes the answer to a prompt. */
export function readPrompt(headers: IncomingHttpHeaders): string | undefined {
  const text = readHeader(headers, "hx-prompt");
  return text && headers["hx-source"] !== undefined ? decoded(text) : text;
}

/** JSON in printable ASCII, which is all that survives in a header. */
export function toHeaderJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Percent-encodes what a header cannot carry, and leaves the escapes that are already there. */
export function toHeaderUrl(url: string): string {
  return url.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
}

/** Escapes have six digits and no closing space, because htmx splits some selectors at spaces and commas. */
export function idSelector(id: string): string {
  return `#${id.replace(/^[\d-]|[^\w-]/gu, (char) => `\\${char.codePointAt(0)!.toString(16).padStart(6, "0")}`)}`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
