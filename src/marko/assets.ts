import { changeOwnTags, type OwnTag } from "./own-tags.ts";
import type { Filter } from "./sink.ts";

/** Where a build puts its scripts and styles, below the app's prefix. */
export const ASSETS_PATH = "/assets/";

/**
 * Puts the request's prefix into the asset tags that @marko/vite writes, which have the nonce. A build knows
 * only one base, while one server can be reached under several.
 */
export function prefixAssets({ prefix, nonce }: { prefix: string; nonce: string }): Filter | undefined {
  if (prefix === "") return undefined;
  function withPrefix({ name, attributes, markup }: OwnTag): string {
    const key = name === "link" ? "href" : "src";
    const url = attributes.get(key);
    if (!url?.startsWith(`"${ASSETS_PATH}`)) return markup;
    return markup.replace(` ${key}=${url}`, () => ` ${key}="${prefix}${url.slice(1)}`);
  }
  return {
    take(html) {
      // No tag is read behind the last that can be meant, which on most pages is in the head.
      const last = html.lastIndexOf(`="${ASSETS_PATH}`);
      return last === -1 ? html : changeOwnTags(html, nonce, withPrefix, last);
    },
    end: () => "",
  };
}
