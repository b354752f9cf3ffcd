import { randomUUID } from "node:crypto";
import type { Context, Middleware } from "koa";
import { destination, type Logger, pino } from "pino";
import type { Settings } from "../settings.ts";

export type Log = Logger;

/** One JSON object a line, on standard output. */
export function createLog(level: Settings["logLevel"]): Log {
  // Without a `minLength`, `flush()` calls back before the lines are written.
  return pino({ level, serializers: { err: describeError } }, destination({ sync: false, minLength: 1 }));
}

/** Gives each request an id, and logs it when it ends. Queries stay out: they hold searches and signatures. */
export function logRequests(log: Log): Middleware {
  return (ctx, next) => {
    const given = ctx.app.proxy ? ctx.get("X-Request-Id") : "";
    const requestId = /^[\w-]{8,64}$/.test(given) ? given : randomUUID();
    ctx.state.requestId = requestId;
    const { method, path, res } = ctx;
    const start = performance.now();
    ctx.set("X-Request-Id", requestId);
    res.once("close", () => {
      const ms = Math.round(performance.now() - start);
      const line = { requestId, method, path, status: res.statusCode, ms, accountId: ctx.state.user?.id };
      log.info(line, res.writableFinished ? "request" : "request closed early");
    });
    return next();
  };
}

export function logErrors(log: Log): (error: Error & { expose?: boolean }, ctx?: Context) => void {
  return (err, ctx) => {
    // Koa sets `expose` on the errors that a client has caused, such as a body that is too large.
    const level = err.expose ? "info" : "error";
    log[level]({ requestId: ctx?.state.requestId, err }, "error");
  };
}

/** Logs these properties only, because a database driver's errors also carry its connection and the values of rows. */
function describeError({ name, message, stack, code }: NodeJS.ErrnoException): object {
  return { name, message, stack, code };
}
