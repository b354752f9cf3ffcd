import { startTag } from "../base/markup.ts";
import { changeOwnTags, type OwnTag } from "./own-tags.ts";
import type { Filter } from "./sink.ts";

/**
 * In development, @marko/vite hides the page with a style until an inline script has imported the bundles.
 * For that style and that script, this gives the bundles that it names.
 */
export function preloadedBy({ attributes, text }: OwnTag): string[] | undefined {
  if (!attributes.has("marko-vite-preload")) return undefined;
  return [...text.matchAll(/import\("([^"]+)"\)/g)].map(([, source]) => source!);
}

/** Loads the bundles with plain tags, for a policy that would block the inline script and leave the page hidden. */
export function withoutPreload(nonce: string): Filter {
  const toScript = (src: string): string => `${startTag("script", { type: "module", nonce, src })}</script>`;
  return {
    take: (html) =>
      changeOwnTags(html, nonce, (tag) => preloadedBy(tag)?.map(toScript).join("") ?? tag.markup),
    end: () => "",
  };
}
