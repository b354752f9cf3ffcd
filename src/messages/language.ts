import { BoundedCache } from "../base/bounded-cache.ts";
import { quote, suggest } from "../base/error-wording.ts";
import { WaymarkError } from "../base/errors.ts";
import { createFormat, type Format } from "./format.ts";
import { withParents } from "./locales.ts";
import { languageOf, type LocaleMatch } from "./match-locale.ts";
import { compileMessage, type Message, type MessageValues } from "./message.ts";

/** The texts of each bundle, by its locale. */
export type Texts = ReadonlyMap<string, ReadonlyMap<string, string>>;

/** The messages and formats of one locale. Requests share it, so each message is found and compiled once. */
export class Language {
  readonly locale: string;
  readonly formatLocale: string;
  readonly format: Format;
  readonly #texts: Texts;
  /** The bundles to look in, and whether each is in the reader's language. */
  readonly #chain: readonly (readonly [bundle: string, isOwn: boolean])[];
  readonly #fallback: { readonly locale: string; readonly format: Format };
  readonly #messages = new Map<string, Message>();
  readonly #defaults = new BoundedCache<string, Message>(500);

  constructor(match: LocaleMatch, texts: Texts, defaultLocale: string, timeZone: string | undefined) {
    this.locale = match.locale;
    this.formatLocale = match.formatLocale;
    this.format = createFormat(match.formatLocale, timeZone);
    this.#texts = texts;
    this.#chain = [match.bundle, match.locale, defaultLocale]
      .flatMap(withParents)
      .filter((each) => texts.has(each))
      .map((each) => [each, languageOf(each) === languageOf(match.locale)]);
    this.#fallback = { locale: defaultLocale, format: createFormat(defaultLocale, timeZone) };
  }

  has(key: string): boolean {
    return this.#find(key) !== undefined;
  }

  /** @throws WaymarkError if there is no such message, or a value is missing. */
  translate(key: string, values?: MessageValues, defaultText?: string): string {
    const message = this.#messages.get(key) ?? this.#load(key);
    if (message) return message(values);
    if (defaultText !== undefined)
      return this.#defaults.ensure(defaultText, () => this.#compile(key, defaultText, false))(values);
    const known = this.#texts.get(this.#fallback.locale)?.keys() ?? [];
    throw new WaymarkError("unknown-message", `No message has the key ${quote(key)}. ${suggest(key, known)}`);
  }

  #load(key: string): Message | undefined {
    const found = this.#find(key);
    const message = found && this.#compile(key, found.text, found.isOwn);
    if (message) this.#messages.set(key, message);
    return message;
  }

  #find(key: string): { text: string; isOwn: boolean } | undefined {
    for (const [bundle, isOwn] of this.#chain) {
      const text = this.#texts.get(bundle)!.get(key);
      if (text !== undefined) return { text, isOwn };
    }
  }

  /** Plurals follow the language that the text is written in, which after a fallback is not the reader's. */
  #compile(key: string, text: string, isOwn: boolean): Message {
    if (isOwn) return compileMessage(key, text, this.formatLocale, this.format);
    return compileMessage(key, text, this.#fallback.locale, this.#fallback.format);
  }
}
