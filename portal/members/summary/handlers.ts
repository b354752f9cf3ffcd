import type { Context } from "koa";
import { flashFragment, type Fragment } from "koa-waymark";
import { findMember } from "../find.ts";
import { member } from "../guards.ts";
import { memberRows } from "../list/rows.ts";
import {
  type AccountChange,
  activityFragment,
  balanceFragment,
  summaryFragments,
  topicOf,
} from "./fragments.ts";
import { setFrozen } from "./freeze.ts";
import MemberPage from "./member-page.marko";

const STATEMENT_SECONDS = 60 * 60;

export async function showMember(ctx: Context): Promise<void> {
  const { id, name, email, joinedAt } = member.of(ctx);
  const statementUrl = ctx.links.to("statement", { id }, { signedFor: STATEMENT_SECONDS });
  await ctx.view(
    MemberPage,
    { id, name, email, joinedAt, statementUrl },
    {
      fragments: fragmentsOf(ctx),
      expose: ["id", "name", "email", "joinedAt", "frozen", "balanceCents", "activity"],
    },
  );
}

export async function showBalance(ctx: Context): Promise<void> {
  await ctx.fragment(balanceFragment(ctx.state.db, member.of(ctx).id, () => member.of(ctx)));
}

export async function showActivity(ctx: Context): Promise<void> {
  await ctx.fragment(activityFragment(ctx.state.db, member.of(ctx).id));
}

/** The account's changes at an address of their own, for a page whose own guards would end its stream. */
export async function followMember(ctx: Context): Promise<void> {
  await ctx.live({ topic: topicOf(member.of(ctx).id), current: () => fragmentsOf(ctx) });
}

export function freeze(ctx: Context): Promise<void> {
  return changeStanding(ctx, true);
}

export function unfreeze(ctx: Context): Promise<void> {
  return changeStanding(ctx, false);
}

async function changeStanding(ctx: Context, frozen: boolean): Promise<void> {
  const { id, name } = member.of(ctx);
  const { db } = ctx.state;
  await setFrozen(db, id, frozen);
  ctx.publish(topicOf(id), "standing" satisfies AccountChange);
  ctx.recheck();
  ctx.flash(ctx.t(frozen ? "member.nowFrozen" : "member.nowUnfrozen", { name }));
  const changed = (await findMember(db, id))!;
  // The member's page and the list both have the button. Each takes the parts that it has a place for.
  const parts = [...summaryFragments(db, id, () => changed), memberRows.replace(changed), flashFragment];
  await ctx.fragments(parts, { otherwise: () => ctx.redirectTo("members.show", { id }) });
}

function fragmentsOf(ctx: Context): Fragment[] {
  return summaryFragments(ctx.state.db, member.of(ctx).id, () => member.of(ctx));
}
