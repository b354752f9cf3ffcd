import Koa, { type Context, type Next } from "koa";
import { type Bus, memoryBus, waymark, type WaymarkOptions } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { lines } from "./formats.ts";
import { renderer } from "./mail.ts";
import { routes } from "./routes.ts";

export const english = {
  reminder: "Dear {name}",
  "waymark.form.redraw": "Show",
  "waymark.request.failed": "The shed is out of reach.",
};

export const options: WaymarkOptions = {
  routers: [routes],
  origin: "https://shed.example",
  secret: "the secret of the shed",
  defaults: (ctx) => ({ town: ctx.params.town ?? "kiel" }),
  menu: [
    { caption: "All", to: "tools", query: { sort: "id" } },
    { caption: "Cheapest", to: "tools", query: { sort: "cents" } },
  ],
  messages: { en: english, de: { reminder: "Hallo {name}" }, "zh-Hant": { reminder: "{name} 您好" } },
  formats: { lines },
  trustedOrigins: ["https://*.friends.example"],
  reloadState: readUser,
};

export function createApp(bus: Bus = memoryBus()): Koa {
  return new Koa().use(waymark({ ...options, use: [assets(), identify], renderer, bus }));
}

function identify(ctx: Context, next: Next): Promise<void> {
  readUser(ctx);
  return next();
}

function readUser(ctx: Context): void {
  ctx.state.user = ctx.get("X-User") || undefined;
}
