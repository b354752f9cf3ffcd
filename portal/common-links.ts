import type { CommonLinks } from "koa-waymark";

export const commonLinks = {
  start: (links, { user }): string => links.to(user ? "home" : "sign-in"),
  frozenHelp: (links): string => links.to("help", {}, { hash: "frozen" }),
} satisfies CommonLinks;
