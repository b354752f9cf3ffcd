import { match } from "@formatjs/intl-localematcher";
import { withParents } from "./locales.ts";

export interface LocaleMatch {
  /** The locale of the bundle to look in first. */
  readonly bundle: string;
  /** What the app sees as `ctx.locale`: a bundle's locale, or a variety of one, as "de-AT" is of "de". */
  readonly locale: string;
  /** The locale of numbers and dates. It has the reader's region, also where the bundle names another. */
  readonly formatLocale: string;
}

/** The bundle that CLDR finds nearest to what a reader wants. The first of `available` is the last resort. */
export function matchLocale(wanted: readonly string[], available: readonly string[]): LocaleMatch {
  const bundle =
    nearest(wanted, available) ??
    // The reader's language in another script is still better than a language that was not asked for.
    wanted.flatMap((each) => available.filter((tag) => languageOf(tag) === languageOf(each)))[0] ??
    available[0]!;
  const own = wanted.find((each) => languageOf(each) === languageOf(bundle));
  if (own === undefined) return { bundle, locale: bundle, formatLocale: bundle };
  if (withParents(own).some((each) => available.includes(each)))
    return { bundle, locale: own, formatLocale: own };
  const keepsRegion = new Intl.Locale(own).region !== undefined && scriptOf(own) === scriptOf(bundle);
  return { bundle, locale: bundle, formatLocale: keepsRegion ? own : bundle };
}

export function languageOf(locale: string): string {
  return locale.split("-")[0]!;
}

function nearest(wanted: readonly string[], available: readonly string[]): string | undefined {
  // No bundle is meant for the language code that stands for "no linguistic content".
  const found = match(wanted, available, "zxx");
  return found === "zxx" ? undefined : found;
}

function scriptOf(locale: string): string | undefined {
  return new Intl.Locale(locale).maximize().script;
}
