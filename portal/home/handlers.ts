import type { Context } from "koa";
import { fragment } from "koa-waymark";
import { signedIn } from "../accounts/guards.ts";
import { menuFragment } from "../menu-fragment.ts";
import { countFrozen } from "../members/summary/freeze.ts";
import { accountFragments, bookingLinkFragment, topicOf } from "../members/summary/fragments.ts";
import { monthlyChart } from "../reports/handlers.ts";
import Frozen from "./frozen.marko";
import HomePage from "./home-page.marko";

export async function showHome(ctx: Context): Promise<void> {
  const { name, memberId, staff } = signedIn.of(ctx);
  const { db } = ctx.state;
  const fragments = [
    ...(memberId ? [...accountFragments(db, memberId), bookingLinkFragment(memberId)] : []),
    ...(staff
      ? [monthlyChart(db), fragment("frozen", Frozen, async () => ({ count: await countFrozen(db) }))]
      : []),
  ];
  await ctx.view(HomePage, { name, memberId, isStaff: staff }, { fragments });
}

/** For a member's pages that show no account: a freeze still changes the menu. */
export async function followOwnMenu(ctx: Context): Promise<void> {
  const { memberId } = signedIn.of(ctx);
  if (memberId) await ctx.live({ topic: topicOf(memberId), current: () => menuFragment });
  else ctx.status = 404;
}
