import type { Context } from "koa";
import { quote } from "./error-wording.ts";

const reported = new WeakMap<Context, WeakSet<Error>>();

/** Emits the app's `error` event, once for each error and request. */
export function report(ctx: Context, thrown: unknown): Error {
  const error = toError(thrown);
  const seen = reported.get(ctx) ?? new WeakSet();
  if (!seen.has(error)) {
    reported.set(ctx, seen.add(error));
    ctx.app.emit("error", error, ctx);
  }
  return error;
}

/** Koa's own error listener throws on anything that is not an Error. */
export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(`Thrown instead of an Error: ${quote(thrown)}`);
}
