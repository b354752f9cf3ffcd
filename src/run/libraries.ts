import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";

export const LIBRARIES = ["htmx2", "htmx4", "turbo"] as const;

export type LibraryName = (typeof LIBRARIES)[number];

/** The constants by which the browser script leaves out its adapters for the libraries that an app does not use. */
export function libraryConstants(used: readonly LibraryName[] = LIBRARIES): Record<string, string> {
  const names = [used].flat();
  const unknown = names.findIndex((name) => !LIBRARIES.includes(name));
  if (unknown !== -1) {
    throw new WaymarkError(
      "invalid-option",
      `The Vite plugin knows no library named ${quote(names[unknown])}. ${suggest(`${names[unknown]}`, LIBRARIES)}`,
    );
  }
  return Object.fromEntries(
    LIBRARIES.map((name) => [
      `import.meta.env.WAYMARK_WITHOUT_${name.toUpperCase()}`,
      `${!names.includes(name)}`,
    ]),
  );
}
