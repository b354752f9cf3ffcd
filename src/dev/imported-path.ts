import type { ResolvedConfig } from "vite";

/** The path of the URL that a module gives, if it is an import of a file for its URL. */
export function importedPath(
  { assetsInclude }: Pick<ResolvedConfig, "assetsInclude">,
  code: string,
  id: string,
): string | undefined {
  const [file = id, query = ""] = id.split("?");
  const isAsset = /\burl\b/.test(query) || (assetsInclude(file) && !/\braw\b/.test(query));
  return isAsset ? /^export default "(?:https?:\/\/[^/"]+)?(\/[^"?#]*)/.exec(code)?.[1] : undefined;
}
