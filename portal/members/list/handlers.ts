import type { Context } from "koa";
import { fragment } from "koa-waymark";
import Letters from "./letters.marko";
import ListPage from "./list-page.marko";
import { LETTERS, listMembers } from "./list.ts";
import Paging from "./paging.marko";
import { listQuery, searchForm } from "./query.ts";
import Rows from "./rows.marko";
import Search from "./search.marko";

export async function showMembers(ctx: Context): Promise<void> {
  const filter = listQuery.of(ctx);
  const { q, letter, frozen } = filter;
  let listing: ReturnType<typeof listMembers> | undefined;
  // The rows and the paging share one query.
  function load(): ReturnType<typeof listMembers> {
    listing ??= listMembers(ctx.state.db, filter);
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
        fragment("search", Search, { form: searchForm.filled({ q }) }),
      ],
      expose: ["members", "previous", "next"],
    },
  );
}
