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
  const unknown = findUnknownKey<Options, Known>(options, known);
  if (!unknown) return;
  throw new WaymarkError("invalid-option", `${owner} has no option ${quote(unknown.key)}. ${unknown.advice}`);
}

/** The first key that is not known, with the sentence that suggests another. */
export function findUnknownKey<Options extends object, const Known extends readonly KeyOf<Options>[]>(
  options: Options | undefined,
  known: Known & Complete<Options, Known[number]>,
): { key: string; advice: string } | undefined {
  const names: readonly string[] = known;
  const key = Object.keys(options ?? {}).find((name) => !names.includes(name));
  return key === undefined ? undefined : { key, advice: suggest(key, names) };
}
