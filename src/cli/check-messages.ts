import { isTypo, quote, suggest } from "../base/error-wording.ts";
import type { Bundle } from "../messages/bundles.ts";
import type { Setup } from "./load-app.ts";
import type { Finding, Place } from "./place.ts";
import { keysInText } from "./reading/message-keys.ts";
import { hasOtherMessages, keysInScripts } from "./reading/script-keys.ts";
import type { Scripts } from "./reading/scripts.ts";
import { keysInTemplate } from "./reading/template-keys.ts";
import { fits, isComputed, type Template } from "./reading/templates.ts";
import { escaped, search, type Source } from "./sources.ts";

export interface MessageSources {
  readonly setups: readonly Setup[];
  readonly sources: readonly Source[];
  readonly templates: readonly Template[];
  /** Only a Vite app has them. */
  readonly scripts: Scripts | undefined;
}

/** Unlike a word or a sentence, which a flash message or an error may be just as well. */
const LIKE_A_KEY = /^[\w-]+(\.[\w-]+)+$/;

/** Message keys that no bundle has, and those that are misspelt in a translation. */
export function checkMessages({ setups, sources, templates, scripts }: MessageSources): Finding[] {
  const bundles = setups.flatMap(({ options }) => Object.values(options.messages ?? {}));
  const keys = new Set(bundles.flatMap((bundle) => Object.keys(bundle)));
  if (keys.size === 0) return [];
  const isOpen = scripts !== undefined && hasOtherMessages(scripts);
  const uses = [
    ...templates.flatMap(keysInTemplate),
    ...(scripts ? keysInScripts(scripts) : keysInText(sources)),
  ];

  const unknown = uses.flatMap(({ key, place, kind }): Finding[] => {
    if (keys.has(key) || key === "" || (kind === "text" && !LIKE_A_KEY.test(key))) return [];
    if (isComputed(key) && [...keys].some((each) => fits(each, key))) return [];
    const isSure = kind === "sure" && !isOpen;
    // Where it is not sure, a key that stands in any object may be that of another library's bundle.
    if (!isSure && (isComputed(key) || !isTypo(key, keys) || placeOfKey(key, sources))) return [];
    const message = `No message has the key ${quote(key)}. ${suggest(key, keys)}`;
    return [{ code: "unknown-message", message, isWarning: kind === "text", ...place }];
  });
  const misspelt = setups.flatMap(({ options }) => checkTranslations(options.messages ?? {}, sources));
  return [...unknown, ...misspelt];
}

/** Keys that only a translation has, in place of a key of the first bundle that is spelt nearly the same. */
function checkTranslations(bundles: Readonly<Record<string, Bundle>>, sources: readonly Source[]): Finding[] {
  const [[, first] = ["", {}], ...others] = Object.entries(bundles);
  return others.flatMap(([locale, bundle]) => {
    const own = new Set(Object.keys(bundle));
    const lacking = Object.keys(first).filter((key) => !own.has(key));
    // A key that stands elsewhere may be used with a default text, as Waymark's own are.
    const isStray = (key: string): boolean =>
      !Object.hasOwn(first, key) &&
      !key.startsWith("waymark.") &&
      isTypo(key, lacking) &&
      !isQuoted(key, sources);
    return [...own].filter(isStray).map((key) => ({
      code: "unknown-message",
      message: `The bundle ${quote(locale)} has the key ${quote(key)}, which the first bundle lacks. ${suggest(key, lacking)}`,
      isWarning: true,
      ...placeOfKey(key, sources),
    }));
  });
}

/** Where the source has this as the key of an object. */
function placeOfKey(key: string, sources: readonly Source[]): Place | undefined {
  const pattern = new RegExp(`(?<![\\w.-])(["']?)(${escaped(key)})\\1\\s*:`, "g");
  return search(sources, pattern)[0]?.place;
}

function isQuoted(key: string, sources: readonly Source[]): boolean {
  return search(sources, new RegExp(`["'\`](${escaped(key)})["'\`](?!\\s*:)`, "g")).length > 0;
}
