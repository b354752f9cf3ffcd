import type { Context } from "koa";
import { form } from "koa-waymark";
import * as v from "valibot";
import { pageOfThisSite } from "../accounts/page-of-this-site.ts";

export const LANGUAGE_NAMES = { en: "English", de: "Deutsch" } as const;

export type Language = keyof typeof LANGUAGE_NAMES;

export const LANGUAGES = Object.keys(LANGUAGE_NAMES) as Language[];
const YEAR_MS = 365 * 24 * 60 * 60_000;

const choice = form(v.object({ language: v.picklist(LANGUAGES) }));

/** Without a region, so that amounts are shown with the same marks that they are read with. */
export function chosenLocale(ctx: Context): Language {
  ctx.vary("Cookie, Accept-Language");
  const chosen = ctx.cookies.get("language", { signed: false });
  if (isLanguage(chosen)) return chosen;
  const accepted = ctx.acceptsLanguages(LANGUAGES);
  return isLanguage(accepted) ? accepted : "en";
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

export function isLanguage(value: unknown): value is Language {
  return LANGUAGES.some((each) => each === value);
}
