import { anyone, createRouter, form, fragment, query, rowFragments } from "koa-waymark";
import * as v from "valibot";
import { EDITION } from "./edition.ts";
import { store } from "./store.ts";
import ArchivePage from "./views/archive-page.marko";
import Line from "./views/line.marko";
import MoreLink from "./views/more-link.marko";
import YearRow from "./views/year-row.marko";

const YEARS = [2001, 2002, 2003, 2004, 2005, 2006, 2007].map((id) => ({ id }));

const listing = query(
  v.object({
    q: v.optional(v.string(), ""),
    after: v.optional(v.number(), 0),
    tab: v.optional(v.string(), "first"),
  }),
);
const memo = form(v.object({ memo: v.string() }));
const years = rowFragments("years", YearRow);

export const archive = createRouter()
  .get("archive", "/archive", anyone, listing, async (ctx) => {
    const { q, after, tab } = listing.of(ctx);
    const rest = YEARS.filter(({ id }) => id > after && `${id}`.includes(q));
    const shown = rest.slice(0, 2);
    const fragments = [
      years.list(shown, { with: ["more"] }),
      fragment("more", MoreLink, {
        after: rest.length > 2 ? shown.at(-1)!.id : undefined,
        whenSeen: after > 0,
      }),
      fragment("tab", Line, { text: `The ${tab} tab` }),
      fragment("totals", Line, async () => ({ text: `The ${EDITION} totals` }), { lazy: true }),
    ];
    await ctx.view(ArchivePage, { q, form: memo.blank() }, { fragments });
  })
  .post("memo", "/memo", anyone, async (ctx) => {
    store.handled.push(["memo", (await memo.read(ctx)).values?.memo]);
    ctx.flash("Noted.");
    ctx.redirectTo("archive");
  });
