import { createRouter, fragment, query, rowFragments } from "koa-waymark";
import * as z from "zod";
import { matches } from "../site/contacts.ts";
import Count from "./count.marko";
import Page from "./page.marko";
import Result from "./result.marko";

const search = query(z.object({ q: z.string().trim().default("") }));
const results = rowFragments("results", Result);

export const activeSearch = createRouter().get("search", "/active-search", search, async (ctx) => {
  const { q } = search.of(ctx);
  const found = ctx.state.visitor.contacts.filter(({ name }) => matches(name, q));
  const fragments = [
    results.list(found.slice(0, 8), { with: ["count"] }),
    fragment("count", Count, { count: found.length }),
  ];
  await ctx.view(Page, { q }, { fragments });
});
