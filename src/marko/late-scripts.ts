import { startTag } from "../base/markup.ts";
import { buildId } from "./build-id.ts";
import { changeOwnTags, type OwnTag } from "./own-tags.ts";
import { preloadedBy } from "./preload.ts";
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

  function takeTag(tag: OwnTag): string {
    const { name, attributes, text, markup } = tag;
    const sources = preloadedBy(tag) ?? bundleOf(tag);
    if (sources) bundles.push(...sources);
    else if (name === "script" && (text.includes(`.${renderId}.`) || text.includes(`("${renderId}")`)))
      wakers.push(text);
    else {
      if (repeatStyles && name === "link" && attributes.get("rel") === '"stylesheet"') styles += markup;
      return markup;
    }
    return "";
  }

  return {
    take(html) {
      hasMarks ||= html.includes(`<!--M${renderId}`);
      return changeOwnTags(html, nonce, takeTag);
    },
    end() {
      if (bundles.length + wakers.length === 0) return styles;
      // The page's own bundles go first, or the runtime could start before their tags are known.
      const sources = `[...document.querySelectorAll("script[async][type=module][src][nonce]")].map(s=>s.src)`;
      const imports = `for(let url of [...${sources},...${JSON.stringify(bundles)}])await import(url)`;
      const wake = hasMarks ? ifStillShown(renderId, wakers.join(";")) : wakers.join(";");
      const script = startTag("script", { type: "module", async: true, nonce });
      return `${styles}${script}${ifSameBuild(`${imports};${wake}`)}</script>`;
    },
  };
}

/** The source of a script as @marko/vite writes it: in double quotes, and with nothing to decode or escape. */
function bundleOf({ name, attributes }: OwnTag): [string] | undefined {
  const source = /^"([^&<]+)"$/.exec(attributes.get("src") ?? "")?.[1];
  const isModule = name === "script" && attributes.has("async") && attributes.get("type") === '"module"';
  return isModule && source ? [source] : undefined;
}

/** Bundles of two builds would start two runtimes, and wake each other's tags. The browser script names the page's. */
function ifSameBuild(code: string): string {
  return `if([undefined,"${buildId()}"].includes(self.waymarkBuild)){${code}}`;
}

/** While the bundles load, another swap can take the markup away. Marko marks its elements with comments. */
function ifStillShown(renderId: string, code: string): string {
  const comments = "let comments=document.createTreeWalker(document,NodeFilter.SHOW_COMMENT)";
  return `for(${comments};comments.nextNode();)if(comments.currentNode.data.startsWith("M${renderId}")){${code};break}`;
}
