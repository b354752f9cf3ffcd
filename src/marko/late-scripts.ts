import { startTag } from "../base/markup.ts";
import type { Filter } from "./sink.ts";

/**
 * Makes an interactive render safe to put into a page that is already running.
 *
 * Marko writes a bundle's `<script src>`, and later an inline script that wakes the tags. On a page load the
 * bundle starts the runtime, so their order does not matter. In a running page the inline script would wake
 * tags whose code has not arrived, and htmx drops the bundle of a boosted page with its head. So both become
 * one module that imports the bundles first. A render without them gets no script.
 */
export function lateScripts(nonce: string, renderId: string, repeatStyles: boolean): Filter {
  const bundles: string[] = [];
  const wakers: string[] = [];
  let styles = "";
  let hasMarks = false;

  // Only what carries the nonce is touched, and users' text cannot.
  const takeScript = (script: string, attributes: string, code: string): string => {
    const source = / src="([^"]+)"/.exec(attributes)?.[1];
    if (source && attributes.includes(" async") && attributes.includes('type="module"')) bundles.push(source);
    else if (code.includes(`.${renderId}.`) || code.includes(`("${renderId}")`)) wakers.push(code);
    else return script;
    return "";
  };

  // In development the bundles are named by a script that hides the page until they have loaded.
  const takePreload = (preload: string): string => {
    for (const [, source] of preload.matchAll(/import\("([^"]+)"\)/g)) bundles.push(source!);
    return "";
  };

  return {
    take(html) {
      hasMarks ||= html.includes(`<!--M${renderId}`);
      if (!html.includes(nonce)) return html;
      const own = `nonce="?${nonce}"?`;
      if (repeatStyles)
        styles += html.match(new RegExp(`<link ${own} rel="stylesheet"[^>]*>`, "g"))?.join("") ?? "";
      return html
        .replace(new RegExp(`<(script|style) marko-vite-preload[^>]* ${own}>.*?</\\1>`, "gs"), takePreload)
        .replace(new RegExp(`<script ${own}([^>]*)>(.*?)</script>`, "gs"), takeScript);
    },
    end() {
      if (bundles.length + wakers.length === 0) return styles;
      // The page's own bundles go first, or the runtime could start before their tags are known.
      const sources = `[...document.querySelectorAll("script[async][type=module][src][nonce]")].map(s=>s.src)`;
      const imports = `for(let url of [...${sources},...${JSON.stringify(bundles)}])await import(url)`;
      const wake = hasMarks ? ifStillShown(renderId, wakers.join(";")) : wakers.join(";");
      return `${styles}${startTag("script", { type: "module", async: true, nonce })}${imports};${wake}</script>`;
    },
  };
}

/** While the bundles load, another swap can take the markup away. Marko marks its elements with comments. */
function ifStillShown(renderId: string, code: string): string {
  const comments = "let comments=document.createTreeWalker(document,NodeFilter.SHOW_COMMENT)";
  return `for(${comments};comments.nextNode();)if(comments.currentNode.data.startsWith("M${renderId}")){${code};break}`;
}
