import { type Formatters, IntlMessageFormat } from "intl-messageformat";
import { BoundedCache } from "../base/bounded-cache.ts";
import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import type { Registered } from "../base/register.ts";
import { dateFormat, numberFormat, pluralRules } from "./intl.ts";
import { toLocale, withParents } from "./locales.ts";

/** Keys to ICU message texts, such as `{ "members.count": "{n, plural, one {# member} other {# members}}" }`. */
export type Bundle = Readonly<Record<string, string>>;

export type MessageKey = keyof Registered<"messages", Bundle> & string;

export type MessageValues = Readonly<
  Record<string, string | number | bigint | boolean | Date | null | undefined>
>;

/** Gives a message in the user's locale, as text. With a default text, the key need not be in any bundle. */
export interface Translate {
  (key: MessageKey, values?: MessageValues): string;
  (key: string, values: MessageValues, defaultText: string): string;
}

interface Source {
  readonly texts: ReadonlyMap<string, string>;
  /** Whether it is in the user's language. */
  readonly isOwn: boolean;
}

/** The app's messages. The first bundle is the default locale's, and the last resort of the others. */
export class Bundles {
  readonly defaultLocale: string;
  readonly #texts = new Map<string, Map<string, string>>();
  readonly #compiled = new BoundedCache<string, IntlMessageFormat>(10_000);
  /** For each locale, the bundles to look in. */
  readonly #chains = new BoundedCache<string, readonly Source[]>(500);
  readonly #formatters: Formatters;

  /** @throws WaymarkError for a locale that is none, or a message that does not parse. */
  constructor(bundles: Readonly<Record<string, Bundle>> = {}, timeZone?: string) {
    this.#formatters = {
      getNumberFormat: (locale, options) => numberFormat(locale, options as Intl.NumberFormatOptions),
      getDateTimeFormat: (locale, options) => dateFormat(locale, { timeZone, ...options }),
      getPluralRules: pluralRules,
    };
    for (const [tag, bundle] of Object.entries(bundles)) {
      const locale = toLocale(tag);
      if (!locale)
        throw new WaymarkError("invalid-option", `${quote(tag)} in "messages" is not a locale like "de-CH".`);
      this.#texts.set(locale, new Map(Object.entries(bundle)));
      for (const [key, text] of Object.entries(bundle))
        explained(locale, key, () => this.#compile(locale, text));
    }
    this.defaultLocale = this.#texts.keys().next().value ?? "en";
  }

  /** The first wanted locale that there are messages for. It keeps its region, for numbers and dates. */
  choose(wanted: readonly string[]): string {
    if (this.#texts.size === 0) return wanted[0] ?? this.defaultLocale;
    for (const locale of wanted) {
      if (withParents(locale).some((each) => this.#texts.has(each))) return locale;
      const sibling = [...this.#texts.keys()].find((each) => languageOf(each) === languageOf(locale));
      if (sibling) return sibling;
    }
    return this.defaultLocale;
  }

  has(locale: string, key: string): boolean {
    return this.#find(locale, key) !== undefined;
  }

  /** @throws WaymarkError if there is no such message, or a value is missing. */
  translate(locale: string, key: string, values?: MessageValues, defaultText?: string): string {
    const found = this.#find(locale, key);
    const text = found?.text ?? defaultText;
    if (text === undefined) {
      const known = this.#texts.get(this.defaultLocale)?.keys() ?? [];
      throw new WaymarkError(
        "unknown-message",
        `No message has the key ${quote(key)}. ${suggest(key, known)}`,
      );
    }
    if (!/[{']/.test(text)) return text;
    // Plurals follow the language that the text is written in, which after a fallback is not the user's.
    const language = found?.isOwn ? locale : this.defaultLocale;
    return explained(locale, key, () => [this.#compile(language, text).format(values)].flat().join(""));
  }

  #find(locale: string, key: string): { text: string; isOwn: boolean } | undefined {
    for (const { texts, isOwn } of this.#chains.get(locale) ?? this.#chainOf(locale)) {
      const text = texts.get(key);
      if (text !== undefined) return { text, isOwn };
    }
  }

  #chainOf(locale: string): readonly Source[] {
    const chain = [...withParents(locale), ...withParents(this.defaultLocale)].flatMap((each) => {
      const texts = this.#texts.get(each);
      return texts ? { texts, isOwn: languageOf(each) === languageOf(locale) } : [];
    });
    return this.#chains.set(locale, chain);
  }

  #compile(locale: string, text: string): IntlMessageFormat {
    if (typeof text !== "string")
      throw new TypeError(`it is ${quote(text)}, but bundles are flat and hold text`);
    return this.#compiled.ensure(
      `${locale} ${text}`,
      () => new IntlMessageFormat(text, locale, undefined, { ignoreTag: true, formatters: this.#formatters }),
    );
  }
}

function explained<T>(locale: string, key: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new WaymarkError("invalid-message", `The ${locale} message ${quote(key)} failed: ${reason}`, {
      cause,
    });
  }
}

function languageOf(locale: string): string {
  return locale.split("-")[0]!;
}
