import type { Context } from "koa";
import { fragment } from "koa-waymark";
import { signedIn, staff } from "../accounts/guards.ts";
import { accountFragments, standingFragments, topicOf } from "../members/summary/fragments.ts";
import { countFrozen } from "../members/summary/freeze.ts";
import { menuFragment } from "../menu-fragment.ts";
import { monthlyChart } from "../reports/monthly-chart.ts";
import Frozen from "./frozen.marko";
import HomePage from "./home-page.marko";

export async function showHome(ctx: Context): Promise<void> {
  const { name, memberId, staff: isStaff } = signedIn.of(ctx);
  const { db } = ctx.state;
  const fragments = [
    ...(memberId ? [...accountFragments(db, memberId), ...standingFragments(memberId)] : []),
    fragment("frozen", Frozen, async () => ({ count: await countFrozen(db) }), { guard: staff }),
    monthlyChart(db),
  ];
  await ctx.view(HomePage, { name, memberId, isStaff }, { fragments });
}

/** For a member's pages that show no account: a freeze still changes the menu. */
export async function followOwnMenu(ctx: Context): Promise<void> {
  const { memberId } = signedIn.of(ctx);
  if (memberId) await ctx.live({ topic: topicOf(memberId), current: () => menuFragment });
  else ctx.status = 404;
}
