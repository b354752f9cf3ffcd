import { BoundedCache } from "../base/bounded-cache.ts";

type Maker<Options, Made> = (locale?: Intl.LocalesArgument, options?: Options) => Made;

export const numberFormat: Maker<Intl.NumberFormatOptions, Intl.NumberFormat> = cached(Intl.NumberFormat);
export const dateFormat: Maker<Intl.DateTimeFormatOptions, Intl.DateTimeFormat> = cached(Intl.DateTimeFormat);
export const pluralRules: Maker<Intl.PluralRulesOptions, Intl.PluralRules> = cached(Intl.PluralRules);

/** Making an `Intl` object takes far longer than using one. */
function cached<Options, Made>(
  Class: new (locale?: Intl.LocalesArgument, options?: Options) => Made,
): Maker<Options, Made> {
  const made = new BoundedCache<string, Made>(500);
  return (locale, options) =>
    made.ensure(`${locale} ${JSON.stringify(options)}`, () => new Class(locale, options));
}
