import { join } from "node:path";
import Koa, { type Context, type Next } from "koa";
import {
  type Bundle,
  type Bus,
  type BusOptions,
  type CommonLinks,
  type Engine,
  memoryBus,
  type ViewResolver,
  waymark,
  type WaymarkOptions,
} from "koa-waymark";
import { assets } from "koa-waymark/run";
import Mustache from "mustache";
import { expelled } from "./guards.ts";
import { menu } from "./menu.ts";
import { oldRoutes, routes } from "./routes.ts";

export const english = {
  books: "{n, plural, one {# book} other {# books}}",
  home: "Home",
  taken: "That name is taken.",
};
const german: Bundle = { books: "{n, plural, one {# Buch} other {# Bücher}}", home: "Start" };

export const commonLinks = {
  start: (links, state): string => links.to(state.user ? "books.list" : "home"),
} satisfies CommonLinks;

const mustache: Engine = (template, model, { ctx, partial }) => {
  const source = template.compiled((text) => text.trim());
  const values = { ...model, method: ctx.method, entries: model.menu.entries.length };
  return Mustache.render(source, values, (name) => partial(name).source);
};

const views: ViewResolver[] = [
  {
    prefix: join(import.meta.dirname, "texts/"),
    suffix: ".mustache",
    patterns: ["letter*"],
    engine: mustache,
    encoding: "utf-8",
  },
  {
    prefix: "./views/",
    suffix: ".marko",
    templates: import.meta.glob("./views/notice*.marko", { eager: true }),
  },
];

const busOptions: BusOptions = { history: 100 };

export function createApp(bus: Bus = memoryBus(busOptions)): Koa {
  const options: WaymarkOptions = {
    routers: [routes, oldRoutes],
    unchecked: [oldRoutes],
    use: [assets(), identify],
    base: "/club",
    origin: "https://club.example",
    defaults: () => ({ shelf: "novels" }),
    secret: ["the secret of today", "the secret of yesterday"],
    commonLinks,
    menu,
    shared: { siteName: "Book club" },
    helpers: (ctx) => ({ shout: (text: string) => text.toLocaleUpperCase(ctx.locale) }),
    views,
    declaredViews: ["notice"],
    errorPage: (ctx, error) => ctx.view("notice", { text: `${ctx.status} ${error?.message ?? ""}` }),
    csp: (nonce, ctx) => `script-src 'self' 'nonce-${nonce}'; report-to ${ctx.method}`,
    fragmentDeadline: 20_000,
    messages: { en: english, de: german },
    locale: (ctx) => ctx.get("X-Locale") || undefined,
    timeZone: "Asia/Tokyo",
    trustedOrigins: ["https://friend.example"],
    crossSiteRoutes: ["paid"],
    bus,
    reloadState: readUser,
    heartbeat: 20_000,
  };
  return new Koa().use(waymark(options)).use(routes.allowedMethods());
}

function identify(ctx: Context, next: Next): Promise<void> {
  readUser(ctx);
  return next();
}

function readUser(ctx: Context): void {
  const name = ctx.get("X-User");
  ctx.state.user = name && !expelled.has(name) ? name : undefined;
}
