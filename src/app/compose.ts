import type { Middleware } from "koa";
import type { Dispatch } from "../routes/dispatch.ts";

/** Runs middleware as Koa does: each gets a `next` that always gives a promise, and never throws. */
export function compose(steps: readonly Middleware[]): Dispatch {
  return steps.reduceRight<Dispatch>(
    (rest, step) => (ctx, next) => {
      try {
        return Promise.resolve(step(ctx, () => rest(ctx, next)));
      } catch (error) {
        return Promise.reject(error);
      }
    },
    (_, next) => next(),
  );
}
