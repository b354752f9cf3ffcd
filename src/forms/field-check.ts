import type { Context, Next } from "koa";
import { takeQueryValue } from "../request/own-query.ts";
import { requestOf, type WaymarkRequest } from "../request/request.ts";
import type { FormError } from "./form-types.ts";
import { toName, toPath } from "./names.ts";

/** Names the one field to check. It is in the query, since a proxy that dropped a header would make the check a post. */
const CHECK = "waymark-check";

const checks = new WeakMap<Context, { field: string; errors?: string[] }>();

/** The step that answers a request that checks one field with `{ errors: [...] }`. Its route runs up to the form's `read`. */
export function checkFields(ctx: Context, next: Next): Promise<void> {
  const field = takeQueryValue(requestOf(ctx), CHECK);
  return field === undefined ? next() : check(ctx, next, field);
}

/** Throws, so that no handler gets as far as its action, whether or not it looks at `valid`. */
export function endIfFieldCheck({ ctx }: WaymarkRequest, errors: readonly FormError[]): void {
  const asked = checks.get(ctx);
  if (!asked) return;
  asked.errors = errors.filter(({ field }) => field === asked.field).map(({ message }) => message);
  throw new DOMException("This request only checks a field, so its handler ends here.", "AbortError");
}

async function check(ctx: Context, next: Next, encoded: string): Promise<void> {
  const field = toName(toPath(new URLSearchParams(`name=${encoded}`).get("name")!));
  const asked: { field: string; errors?: string[] } = { field };
  checks.set(ctx, asked);
  try {
    await next();
  } catch (error) {
    if (!asked.errors) throw error;
  }
  if (!asked.errors) return;
  ctx.status = 200;
  ctx.set("Cache-Control", "no-store");
  ctx.body = { errors: asked.errors };
}
