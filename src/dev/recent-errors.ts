import type { Context } from "koa";
import { mapStack } from "./vite-bridge.ts";

export interface RecentError {
  readonly error: Error;
  /** Its method and URL. */
  readonly request: string;
}

const KEPT = 5;
const byApp = new WeakMap<object, RecentError[]>();
const mapped = new WeakSet<Error>();

/** The app's latest errors, newest first, from the first call on. Some come too late for an error page. */
export function recentErrors({ app }: Context): readonly RecentError[] {
  if (byApp.has(app)) return byApp.get(app)!;
  const errors: RecentError[] = [];
  byApp.set(app, errors);
  // First, so that the app's log shows the lines of the source too.
  app.prependListener("error", (error: Error & { expose?: boolean }, ctx?: Context) => {
    if (!(error instanceof Error) || error.expose) return;
    for (const each of withCauses(error).filter((one) => !mapped.has(one))) {
      mapped.add(each);
      Reflect.set(each, "stack", mapStack(each.stack ?? ""));
    }
    errors.unshift({ error, request: ctx ? `${ctx.method} ${ctx.originalUrl}` : "" });
    errors.splice(KEPT);
  });
  return errors;
}

export function withCauses(error: Error): Error[] {
  const chain = new Set([error]);
  for (const { cause } of chain) if (cause instanceof Error) chain.add(cause);
  return [...chain];
}
