import type { Filter } from "./sink.ts";

/** Where a build puts its scripts and styles, below the app's prefix. */
export const ASSETS_PATH = "/assets/";

/**
 * Puts the request's prefix into the asset tags that @marko/vite writes, which have the nonce. A build knows
 * only one base, while one server can be reached under several.
 */
export function prefixAssets({ prefix, nonce }: { prefix: string; nonce: string }): Filter | undefined {
  if (prefix === "") return undefined;
  const ownAsset = (): RegExp =>
    new RegExp(`<(?:script|link) nonce="${nonce}"[^>]*? (?:src|href)="(?=${ASSETS_PATH})`, "g");
  return {
    take: (html) =>
      html.includes(`="${ASSETS_PATH}`) ? html.replace(ownAsset(), (start) => start + prefix) : html,
    end: () => "",
  };
}
