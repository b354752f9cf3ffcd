import { quote, suggest } from "./error-wording.ts";
import { WaymarkError } from "./errors.ts";

type KeyOf<Options> = Options extends unknown ? keyof Options & string : never;

/** Makes a list that lacks one of the type's keys a type error, which names that key. */
type Complete<Options, Listed> = [Exclude<KeyOf<Options>, Listed>] extends [never]
  ? unknown
  : { notListed: Exclude<KeyOf<Options>, Listed> };

/**
 * Without a type checker, a misspelt option would be ignored in silence. `known` has to hold exactly the keys of
 * the options' type, so the two cannot drift apart.
 */
export function refuseUnknownOptions<Options extends object, const Known extends readonly KeyOf<Options>[]>(
  owner: string,
  options: Options | undefined,
  known: Known & Complete<Options, Known[number]>,
): void {
  const names: readonly string[] = known;
  const unknown = Object.keys(options ?? {}).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new WaymarkError(
    "invalid-option",
    `${owner} has no option ${quote(unknown)}. ${suggest(unknown, names)}`,
  );
}
