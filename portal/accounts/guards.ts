import type { Context } from "koa";
import { guard } from "koa-waymark";

export const signedIn = guard("signed in", ({ state }) => state.user, { otherwise: goToSignIn });

export const staff = guard("staff", ({ state }) => state.user?.staff);

function goToSignIn(ctx: Context): void {
  const page = pageToReturnTo(ctx);
  const isHome = page === ctx.links.to("home");
  ctx.redirectTo("sign-in", {}, { query: { next: isHome ? undefined : page } });
}

function pageToReturnTo({ method, client, links }: Context): string | undefined {
  const isPlain = client.kind === "plain";
  if (method === "GET" && (isPlain || client.isBoosted)) return links.current();
  // The URL of a post or a fragment is not a page. htmx and Turbo say which page is in the address bar.
  return isPlain ? undefined : client.currentUrl;
}
