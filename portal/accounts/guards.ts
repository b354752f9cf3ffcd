import type { Context } from "koa";
import { guard } from "koa-waymark";

export const signedIn = guard("signed in", ({ state }) => state.user, { otherwise: goToSignIn });

export const staff = guard("staff", ({ state }) => state.user?.staff);

function goToSignIn(ctx: Context): void {
  // For a panel, the page to come back to is the one in the address bar, not the panel's own URL.
  const isForPage = ctx.method === "GET" && (ctx.client.kind === "plain" || ctx.client.isBoosted);
  const next = isForPage
    ? ctx.links.current()
    : ctx.client.kind === "plain"
      ? undefined
      : ctx.client.currentUrl;
  ctx.redirectTo("sign-in", {}, { query: { next: next === ctx.links.to("home") ? undefined : next } });
}
