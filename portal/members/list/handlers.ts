import type { Context } from "koa";
import { fragment } from "koa-waymark";
import Letters from "./letters.marko";
import { LETTERS, listMembers } from "./list.ts";
import ListPage from "./list-page.marko";
import Paging from "./paging.marko";
import { listQuery, searchForm } from "./query.ts";
import { memberRows } from "./rows.ts";
import Search from "./search.marko";

export async function showMembers(ctx: Context): Promise<void> {
  const filter = listQuery.of(ctx);
  const { q, letter, frozen } = filter;
  const { rows: members, previous, next } = await listMembers(ctx.state.db, filter);
  const current = q
    ? undefined
    : (LETTERS.find((each) => each.toLowerCase() === letter?.toLowerCase()) ?? "all");
  const fragments = [
    // Choosing a letter also sends the emptied search box. A search does not, as that would wipe what is being typed.
    memberRows.list(members, { with: ["letters", "paging", ...(letter ? ["search"] : [])] }),
    fragment("paging", Paging, { filter, members, previous, next }),
    fragment("letters", Letters, { letters: ["all", ...LETTERS], current }),
    fragment("search", Search, { form: searchForm.filled({ q }) }),
  ];
  await ctx.view(ListPage, { frozen }, { fragments, expose: ["members", "previous", "next"] });
}
