import { quote, suggest } from "./error-wording.ts";
import { WaymarkError } from "./errors.ts";

/** Without a type checker, a misspelt option would otherwise be ignored in silence. */
export function refuseUnknownOptions(owner: string, options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new WaymarkError(
    "invalid-option",
    `${owner} has no option ${quote(unknown)}. ${suggest(unknown, known)}`,
  );
}
