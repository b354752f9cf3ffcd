import Koa, { type Middleware } from "koa";
import compress from "koa-compress";
import helmet from "koa-helmet";
import { type Bus, waymark } from "koa-waymark";
import { assets } from "koa-waymark/run";
import { cookieKeys } from "./accounts/cookie-keys.ts";
import { reloadUser, sessions } from "./accounts/sessions.ts";
import type { Database } from "./database/tables.ts";
import { showError } from "./errors/show-error.ts";
import { chosenLocale } from "./language/switch.ts";
import { menu } from "./menu.ts";
import { compressSmallPages } from "./operations/compress.ts";
import { type Log, logErrors, logRequests } from "./operations/log.ts";
import { renderOptions } from "./render-options.ts";
import { routes } from "./routes.ts";
import type { Settings } from "./settings.ts";

export interface Services {
  settings: Settings;
  db: Database;
  bus: Bus;
  log: Log;
}

export function createApp({ settings, db, bus, log }: Services): Koa {
  const app = new Koa({ proxy: settings.trustProxy });
  app.keys = cookieKeys(settings.secret);
  app.on("error", logErrors(log));
  app.use(logRequests(log));
  // Waymark sends the Content-Security-Policy, since it needs the nonce. Helmet's own "no-referrer" would make
  // browsers post with `Origin: null`, which looks like a post from another site.
  app.use(helmet({ contentSecurityPolicy: false, referrerPolicy: { policy: "same-origin" } }));
  app.use(compress());
  app.use(compressSmallPages);
  app.use(
    waymark({
      ...renderOptions(settings),
      use: [assets(), provideDatabase(db), sessions(app, db)],
      menu,
      locale: chosenLocale,
      errorPage: showError,
      csp: (nonce) =>
        `default-src 'self'; script-src 'self' 'nonce-${nonce}'; style-src 'self' 'nonce-${nonce}'; ` +
        `img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'` +
        // Vite's hot reload has a socket of its own.
        (import.meta.env.DEV ? "; connect-src 'self' ws:; worker-src blob:" : ""),
      trustedOrigins: settings.trustedOrigins,
      bus,
      reloadState: reloadUser,
    }),
  );
  app.use(routes.allowedMethods());
  return app;
}

/** Guards and menus see only `ctx.state`, so the database goes there. */
function provideDatabase(db: Database): Middleware {
  return (ctx, next) => {
    ctx.state.db = db;
    return next();
  };
}
