import { createRouter, guard, rowFragments } from "koa-waymark";
import Count from "./count.marko";
import Page from "./page.marko";

// These records have no id. Their names tell them apart.
const counts = rowFragments("counts", Count, { key: ({ name }) => name });

const counted = guard(
  "counted",
  ({ state, params }) => state.visitor.tally.find(({ name }) => name === params.name),
  { otherwise: 404 },
);

export const tally = createRouter({ prefix: "/tally" })
  .get("tally", "")
  .post("tally.add", "/:name", counted)
  .handle({
    tally: (ctx) => {
      const { tally } = ctx.state.visitor;
      return ctx.view(Page, { tally }, { fragments: [counts.list(tally)] });
    },
    "tally.add": async (ctx) => {
      const record = counted.of(ctx);
      record.count += 1;
      await ctx.fragments([counts.replace(record)], { otherwise: () => ctx.redirectTo("tally") });
    },
  });
