import { createRouter, fragment, query, rowFragments } from "koa-waymark";
import * as z from "zod";
import NextLink from "./next-link.marko";
import Page from "./page.marko";
import Person from "./person.marko";

const paging = query(z.object({ after: z.int().min(0).default(0) }));
const people = rowFragments("people", Person);

export const loadMore = createRouter().get("more", "/load-more", paging, async (ctx) => {
  const { after } = paging.of(ctx);
  const rest = ctx.state.visitor.contacts.filter(({ id }) => id > after);
  const page = rest.slice(0, 10);
  const next = fragment("next", NextLink, {
    after: rest.length > 10 ? page.at(-1)?.id : undefined,
    whenSeen: after > 0,
  });
  await ctx.view(Page, {}, { fragments: [people.list(page, { with: ["next"] }), next] });
});
