import type { WaymarkOptions } from "koa-waymark";
import { commonLinks } from "./common-links.ts";
import { de } from "./language/de.ts";
import { en } from "./language/en.ts";
import { routes } from "./routes.ts";
import type { Settings } from "./settings.ts";
import { TIME_ZONE } from "./time-zone.ts";

/** The options that templates need, in a request or without one. `app.ts` adds those for requests. */
export function renderOptions({ basePath, origin, secret }: Settings): WaymarkOptions {
  return {
    routers: [routes],
    base: basePath,
    origin,
    secret,
    commonLinks,
    helpers: (ctx) => ({ euros: (cents: number) => ctx.format.money(cents, "EUR") }),
    messages: { en, de },
    timeZone: TIME_ZONE,
  };
}
