import type { Context } from "koa";
import { form } from "koa-waymark";
import * as v from "valibot";
import { pageOfThisSite } from "../accounts/page-of-this-site.ts";

export const LANGUAGE_NAMES = { en: "English", de: "Deutsch" } as const;

export type Language = keyof typeof LANGUAGE_NAMES;

export const LANGUAGES = Object.keys(LANGUAGE_NAMES) as Language[];
const YEAR_MS = 365 * 24 * 60 * 60_000;

/** For regions with other marks in numbers. English outside the United States has the day before the month. */
const INTERNATIONAL = { en: "en-001", de: "de" } as const;

const regionalLocales = new Map<string, string>();

const choice = form(v.object({ language: v.picklist(LANGUAGES) }));

/** The user's language, with the browser's region for it, so that a reader in Britain gets "26 Dec 2022". */
export function chosenLocale(ctx: Context): string {
  ctx.vary("Cookie, Accept-Language");
  const wanted = ctx.acceptsLanguages();
  const candidates = [ctx.cookies.get("language", { signed: false }), ...wanted.map(primaryTag)];
  const language = candidates.find(isLanguage) ?? "en";
  const region = wanted
    .map((tag) => /^(\w+)-([a-z]{2})$/i.exec(tag))
    .find((parts) => parts?.[1] === language)?.[2];
  return region ? withRegion(language, region.toUpperCase()) : language;
}

/** The language of a locale that `chosenLocale` gave. */
export function languageOf(locale: string): Language {
  const language = primaryTag(locale);
  return isLanguage(language) ? language : "en";
}

export async function switchLanguage(ctx: Context): Promise<void> {
  const sent = await choice.read(ctx);
  if (!sent.valid) return;
  const path = ctx.links.prefix || "/";
  ctx.cookies.set("language", sent.values.language, {
    path,
    maxAge: YEAR_MS,
    sameSite: "lax",
    signed: false,
  });
  // The page to return to comes from Referer. A hidden field would miss a search that has changed the address.
  const from = URL.parse(ctx.get("Referer"));
  ctx.status = 303;
  ctx.redirect(pageOfThisSite(ctx, from ? from.pathname + from.search : undefined) ?? ctx.links.common.start);
}

/** Amounts are read with the language's marks, so they must be shown with the same. */
function withRegion(language: Language, region: string): string {
  const regional = `${language}-${region}`;
  if (!regionalLocales.has(regional))
    regionalLocales.set(
      regional,
      marksOf(regional) === marksOf(language) ? regional : INTERNATIONAL[language],
    );
  return regionalLocales.get(regional)!;
}

function marksOf(locale: string): string {
  const amount = (1234567.5).toLocaleString(locale, { style: "currency", currency: "EUR" });
  return amount.replace(/^\D+|\D+$/g, "");
}

function primaryTag(locale: string): string {
  return locale.split("-")[0]!.toLowerCase();
}

export function isLanguage(value: unknown): value is Language {
  return LANGUAGES.some((each) => each === value);
}
