import type { Context } from "koa";

export interface RecentError {
  readonly error: Error;
  /** Its method and URL. */
  readonly request: string;
}

const KEPT = 5;
const byApp = new WeakMap<object, RecentError[]>();

/** The app's latest errors, newest first, from the first call on. Some come too late for an error page. */
export function recentErrors({ app }: Context): readonly RecentError[] {
  if (byApp.has(app)) return byApp.get(app)!;
  const errors: RecentError[] = [];
  byApp.set(app, errors);
  app.on("error", (error: Error & { expose?: boolean }, ctx?: Context) => {
    if (!(error instanceof Error) || error.expose) return;
    errors.unshift({ error, request: ctx ? `${ctx.method} ${ctx.originalUrl}` : "" });
    errors.splice(KEPT);
  });
  return errors;
}
