import type { Context, Next } from "koa";
import { escapeFalseTags } from "../clients/false-tags.ts";

/** The step that makes a string of HTML safe for htmx also when a handler has set it as the body itself. */
export function escapeOwnMarkup(ctx: Context, next: Next): Promise<void> {
  const { headers } = ctx.req;
  // Not asked of `ctx.client`, which would add to the `Vary` of every answer.
  if (!headers["hx-request"] && !headers["hx-history-restore-request"]) return next();
  return next().then(() => {
    const { body } = ctx;
    if (typeof body !== "string" || ctx.type !== "text/html") return;
    const escaped = escapeFalseTags(body);
    if (escaped !== body) ctx.body = escaped;
  });
}
