import type { Context } from "koa";
import type {
  Format,
  LinkOptions,
  LinkParams,
  Links,
  LinkTarget,
  LinkTo,
  Menu,
  MenuItem,
  MenuTree,
  MessageKey,
  Query,
  RequestLinks,
  RouteName,
  Translate,
  WaymarkContext,
} from "koa-waymark";
import { showBook } from "./books.ts";

export async function describeContext(ctx: Context): Promise<void> {
  const { locale, cspNonce }: WaymarkContext = ctx;
  const links: RequestLinks = ctx.links;
  const before = await links.allows("minutes");
  const common = links.common.start;
  ctx.state.user = "cleo";
  ctx.recheck();
  ctx.body = {
    locale,
    cspNonce,
    prefix: links.prefix,
    common,
    current: links.current({ page: 2, drop: null }),
    allowed: [before, await links.allows("minutes")],
    links: someLinks(links),
    texts: someTexts(ctx.t, ctx.format),
    menu: await captions(ctx.menu),
  };
}

function someLinks(links: Links): Record<string, string> {
  const name = "books.show" satisfies RouteName & LinkTarget;
  const params: LinkParams<typeof name> = { id: 2n };
  const link: LinkTo<typeof name> = { to: name, params };
  const query: Query = { tag: ["a b", 1], none: null };
  const options: LinkOptions = { query, hash: "top", absolute: true };
  return {
    named: links.to(link.to, link.params, options),
    byHandler: links.to(showBook, { id: 1 }),
    withDefault: links.to("shelves.show", { place: ["a b", 3] }),
    signed: links.to("loan", { id: 2 }, { signedFor: 600 }),
  };
}

function someTexts(t: Translate, format: Format): string[] {
  const key: MessageKey = "books";
  return [
    t(key, { n: 2 }),
    t("missing", { name: "Ada" }, "Hello {name}"),
    format.number(1234.5, { minimumFractionDigits: 2 }),
    format.money(123_450, "EUR", { currencyDisplay: "code" }).replace(/\s/g, " "),
    format.date("2026-03-01T20:00:00Z", { dateStyle: "long" }),
  ];
}

async function captions(menu: Menu): Promise<(string | undefined)[]> {
  const { entries }: MenuTree = await menu.load();
  return [await menu.title(), ...entries.map((item: MenuItem) => item.caption)];
}
