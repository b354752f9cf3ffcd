import { type Token, tokensOf } from "../base/html-tokens.ts";
import type { Filter } from "../marko/sink.ts";

/** The first letter of each tag that htmx looks for in a script or a style. */
const IN_CODE = /(?<=<\/?)h(?=x-|ead[\s>])/gi;
/** A comment can also stand before the first tag, by which htmx tells a page from a part. */
const IN_COMMENT = /<(?=\/?(?:hx-|(?:head|html|body)(?![\w-])))/gi;

/**
 * Escapes what looks like a tag and is none: in attributes, text areas, titles, scripts, styles and comments.
 *
 * htmx rewrites `<hx-…>` and cuts out `<head>` by pattern, before it parses an answer. Inside an attribute, that
 * ends the value and makes markup of a user's text. To a parser, the escaped markup means what it meant before.
 * Turbo parses an answer as it is, and needs none of this.
 *
 * ```ts
 * escapeFalseTags('<p title="<hx-a >">'); // '<p title="&lt;hx-a >">'
 * ```
 */
export function escapeFalseTags(html: string): string {
  const filter = falseTags();
  return filter.take(html) + filter.end();
}

/** The same for markup that comes in pieces. An unfinished tag is held back until its end arrives. */
export function falseTags(): Filter {
  const nesting: boolean[] = [];
  let held = "";

  function escape(html: string, isLast: boolean): string {
    let escaped = "";
    let copied = 0;
    held = "";
    for (const token of tokensOf(html, nesting)) {
      if (!token.isComplete && !isLast) {
        held = html.slice(token.start);
        break;
      }
      const inner = html.indexOf("<", token.start + 1);
      if (inner === -1 || inner >= token.textEnd) continue;
      escaped += html.slice(copied, token.start + 1) + escapeInside(html, token);
      copied = token.textEnd;
    }
    return escaped + html.slice(copied, html.length - held.length);
  }

  return { take: (html) => escape(held + html, false), end: () => escape(held, true) };
}

/** The token from behind its first `<` to the end of its text. */
function escapeInside(html: string, { name, start, tagEnd, textEnd }: Token): string {
  const tag = html.slice(start + 1, tagEnd);
  if (name === "") return tag.replace(IN_COMMENT, "&lt;");
  return tag.replaceAll("<", "&lt;") + escapeText(name, html.slice(tagEnd, textEnd));
}

/** In code, the letter is escaped and not the `<`, which may be an operator. That is right in JSON too. */
function escapeText(element: string, text: string): string {
  if (element === "script") return text.replace(IN_CODE, (letter) => `\\u00${hexOf(letter)}`);
  if (element === "style") return text.replace(IN_CODE, (letter) => `\\0000${hexOf(letter)}`);
  return text.replaceAll("<", "&lt;");
}

function hexOf(letter: string): string {
  return letter.charCodeAt(0).toString(16);
}
