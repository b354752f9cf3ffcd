import { tokensOf } from "../base/html-tokens.ts";
import { changeOwnTags } from "./own-tags.ts";
import { preloadedBy } from "./preload.ts";

/**
 * Values for `$global` that keep @marko/vite from looking up a template's bundles. It appends their list to the end
 * of a build, so the look-up would throw in a command that renders under a top-level `await`.
 */
export const WITHOUT_BUNDLES = { ___viteEntries: [], ___viteRenderAssets: (): string => "" };

/**
 * A finished render without what Marko and @marko/vite write for a browser: scripts, links to bundles and
 * stylesheets, the comments that mark interactive tags, and the nonce itself.
 */
export function toStaticMarkup(html: string, nonce: string, renderId: string): string {
  const kept = changeOwnTags(html, nonce, (tag) =>
    tag.name === "style" && !preloadedBy(tag) ? tag.markup : "",
  );
  // The nonce of such a render is never shown to anyone, so no text can hold it.
  return withoutMarks(kept, renderId).replaceAll(` nonce="${nonce}"`, "").replaceAll(` nonce=${nonce}`, "");
}

/** Marko also puts `<!>` between two texts. */
function withoutMarks(html: string, renderId: string): string {
  let kept = "";
  let copied = 0;
  for (const { start, end } of tokensOf(html)) {
    if (!html.startsWith("<!>", start) && !html.startsWith(`<!--M${renderId}`, start)) continue;
    kept += html.slice(copied, start);
    copied = end;
  }
  return kept + html.slice(copied);
}
