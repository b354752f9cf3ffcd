import { attributesOf, tokensOf } from "../base/html-tokens.ts";

/** A script, style or link that has the answer's nonce, as those have that Marko and @marko/vite write. */
export interface OwnTag {
  readonly name: string;
  /** Each value is as it was written, with its quotes. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The code of a script or a style. */
  readonly text: string;
  readonly markup: string;
}

const NAMES = new Set(["script", "style", "link"]);

/** Puts what `change` gives in the place of each such tag. Text that only looks like one is left as it is. */
export function changeOwnTags(
  html: string,
  nonce: string,
  change: (tag: OwnTag) => string,
  upTo = html.length,
): string {
  const last = Math.min(upTo, html.lastIndexOf(nonce));
  if (last === -1) return html;
  let changed = "";
  let copied = 0;
  for (const token of tokensOf(html)) {
    const { name, start, tagEnd, textEnd, end } = token;
    if (start > last) break;
    if (!NAMES.has(name) || !token.isComplete) continue;
    const attributes = attributesOf(html, token);
    if (attributes.get("nonce") !== nonce && attributes.get("nonce") !== `"${nonce}"`) continue;
    const tag = { name, attributes, text: html.slice(tagEnd, textEnd), markup: html.slice(start, end) };
    changed += html.slice(copied, start) + change(tag);
    copied = end;
  }
  return changed + html.slice(copied);
}
