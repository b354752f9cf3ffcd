import type { Context } from "koa";
import { form, fragment } from "koa-waymark";
import * as v from "valibot";
import Letters from "./letters.marko";
import ListPage from "./list-page.marko";
import { LETTERS, listMembers } from "./list.ts";
import Paging from "./paging.marko";
import Rows from "./rows.marko";
import Search from "./search.marko";

const text = (length: number) => v.optional(v.pipe(v.string(), v.trim(), v.maxLength(length)));
const search = form(
  v.object({ q: text(100), letter: text(10), frozen: v.boolean(), after: text(1000), before: text(1000) }),
);

export async function showMembers(ctx: Context): Promise<void> {
  const sent = await search.read(ctx);
  const { q, letter, frozen = false } = sent.values ?? {};
  let listing: ReturnType<typeof listMembers> | undefined;
  // The rows and the paging share one query.
  function load(): ReturnType<typeof listMembers> {
    listing ??= listMembers(ctx.state.db, sent.values);
    return listing;
  }

  const current = q
    ? undefined
    : (LETTERS.find((each) => each.toLowerCase() === letter?.toLowerCase()) ?? "all");
  // Choosing a letter also sends the emptied search box. A search does not, as that would wipe what is being typed.
  const companions = ["letters", "paging", ...(letter ? ["search"] : [])];
  await ctx.view(
    ListPage,
    { frozen },
    {
      fragments: [
        fragment("member-rows", Rows, async () => ({ members: (await load()).rows, q }), {
          with: companions,
        }),
        fragment("paging", Paging, load),
        fragment("letters", Letters, { letters: ["all", ...LETTERS], current }),
        fragment("search", Search, { form: sent }),
      ],
      expose: ["members", "previous", "next"],
    },
  );
}
