import type { Context } from "koa";
import { member } from "../guards.ts";
import { accountFragments } from "../summary/fragments.ts";
import StatementPage from "./statement-page.marko";

export async function showStatement(ctx: Context): Promise<void> {
  const loaded = member.of(ctx);
  const fragments = accountFragments(ctx.state.db, loaded.id, () => loaded);
  await ctx.view(StatementPage, { name: loaded.name }, { fragments });
}
