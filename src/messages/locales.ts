import type { Context } from "koa";
import { BoundedCache } from "../base/bounded-cache.ts";
import { vary } from "../base/vary.ts";

/** How many of a browser's languages are looked at. */
const MOST_LANGUAGES = 8;

const LONGEST_TAG = 100;

const byTag = new BoundedCache<string, string | undefined>(500);
const byHeader = new BoundedCache<string, readonly string[]>(500);

/** The locales that a user wants, best first: the app's choice, else those of `Accept-Language`. */
export function wantedLocales(ctx: Context, chosen: string | null | undefined): readonly string[] {
  const choice = chosen ? toLocale(chosen) : undefined;
  if (choice) return [choice];
  vary(ctx, "Accept-Language");
  const header = ctx.req.headers["accept-language"];
  if (!header || header.length > 256) return [];
  return byHeader.ensure(header, () =>
    ctx
      .acceptsLanguages()
      .slice(0, MOST_LANGUAGES)
      .flatMap((tag) => toLocale(tag) ?? []),
  );
}

/** "de_ch" gives "de-CH", and what is no locale gives undefined. */
export function toLocale(tag: string): string | undefined {
  return tag.length > LONGEST_TAG ? undefined : byTag.ensure(tag, () => parseLocale(tag));
}

function parseLocale(tag: string): string | undefined {
  try {
    return new Intl.Locale(tag.trim().replaceAll("_", "-")).baseName;
  } catch {
    return undefined;
  }
}

/** "de-CH" gives "de-CH" and "de". */
export function withParents(locale: string): string[] {
  return locale.split("-").map((_, i, parts) => parts.slice(0, parts.length - i).join("-"));
}
