import type { Context, Next } from "koa";
import { guard } from "koa-waymark";

/** Lets in whoever has a name. `signedIn.of(ctx)` gives that name to a handler. */
export const signedIn = guard("signed in", ({ state }) => state.user, {
  otherwise: (ctx): void => ctx.redirectTo("sign-in"),
});

/** Puts the user from a signed cookie into `ctx.state`, where guards, the menu and templates see it. */
export function readUser(ctx: Context, next: Next): Promise<void> {
  const name = ctx.cookies.get("user", { signed: true });
  if (name) ctx.state.user = decodeURIComponent(name);
  return next();
}

export function setUser(ctx: Context, name: string | null): void {
  ctx.cookies.set("user", name && encodeURIComponent(name), { signed: true, sameSite: "lax" });
}
