import type { Context, Middleware } from "koa";
import type Koa from "koa";
import { createSession } from "koa-session";
import type { Database } from "../database/tables.ts";
import { sessionStore } from "./session-store.ts";
import { findSessionUser, findUser } from "./users.ts";

const LIFETIME_MS = 12 * 60 * 60_000;

/** Keeps sessions in the database, and puts the signed-in user into `ctx.state.user`. */
export function sessions(app: Koa, db: Database): Middleware {
  const session = createSession(
    { key: "session", store: sessionStore(db), maxAge: LIFETIME_MS, sameSite: "lax" },
    app,
  );
  return (ctx, next) => {
    ctx.sessionOptions.path = ctx.links.prefix || "/";
    // What follows depends on who is signed in, and should not outlast a sign-out in any cache.
    ctx.set("Cache-Control", "no-store");
    return session(ctx, async () => {
      ctx.state.user = await findUser(db, ctx.session?.accountId);
      await next();
    });
  };
}

/** For event streams, which stay open after a sign-out or a change of role. */
export async function reloadUser(ctx: Context): Promise<void> {
  ctx.state.user = await findSessionUser(ctx.state.db, ctx.session?.externalKey ?? "");
}
