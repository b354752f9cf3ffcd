import { BoundedCache } from "../base/bounded-cache.ts";
import { quote } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import type { Registered } from "../base/register.ts";
import { createFormat } from "./format.ts";
import { Language } from "./language.ts";
import { toLocale } from "./locales.ts";
import { matchLocale } from "./match-locale.ts";
import { compileMessage, type MessageValues } from "./message.ts";

/** Keys to ICU message texts, such as `{ "members.count": "{n, plural, one {# member} other {# members}}" }`. */
export type Bundle = Readonly<Record<string, string>>;

export type MessageKey = keyof Registered<"messages", Bundle> & string;

export type { MessageValues };

/** Gives a message in the user's locale, as text. With a default text, the key need not be in any bundle. */
export interface Translate {
  (key: MessageKey, values?: MessageValues): string;
  (key: string, values: MessageValues, defaultText: string): string;
}

/** The app's messages. The first bundle is the default locale's, and the last resort of the others. */
export class Bundles {
  readonly defaultLocale: string;
  readonly #texts = new Map<string, Map<string, string>>();
  readonly #timeZone: string | undefined;
  readonly #byWanted = new BoundedCache<string, Language>(200);
  /** Browsers' lists of languages vary far more than what they are matched to. */
  readonly #byMatch = new BoundedCache<string, Language>(200);

  /** @throws WaymarkError for a locale that is none, or a message that does not parse. */
  constructor(bundles: Readonly<Record<string, Bundle>> = {}, timeZone?: string) {
    this.#timeZone = timeZone;
    for (const [tag, bundle] of Object.entries(bundles)) {
      const locale = toLocale(tag);
      if (!locale)
        throw new WaymarkError("invalid-option", `${quote(tag)} in "messages" is not a locale like "de-CH".`);
      this.#texts.set(locale, new Map(Object.entries(bundle)));
      const format = createFormat(locale, timeZone);
      for (const [key, text] of Object.entries(bundle)) compileMessage(key, text, locale, format);
    }
    this.defaultLocale = this.#texts.keys().next().value ?? "en";
  }

  /** The messages and formats for a reader who wants these locales, best first. */
  choose(wanted: readonly string[]): Language {
    const key = wanted.length === 1 ? wanted[0]! : wanted.join();
    return this.#byWanted.get(key) ?? this.#byWanted.set(key, this.#languageFor(wanted));
  }

  #languageFor(wanted: readonly string[]): Language {
    // An app without bundles has formats in every locale.
    const available = this.#texts.size > 0 ? [...this.#texts.keys()] : [wanted[0] ?? this.defaultLocale];
    const match = matchLocale(wanted, available);
    return this.#byMatch.ensure(
      Object.values(match).join(),
      () => new Language(match, this.#texts, this.defaultLocale, this.#timeZone),
    );
  }
}
