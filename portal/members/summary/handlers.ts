import type { Context } from "koa";
import { flashFragment, type Fragment, fragment } from "koa-waymark";
import { menuFragment } from "../../menu-fragment.ts";
import {
  type AccountChange,
  accountFragments,
  activityFragment,
  balanceFragment,
  bookingLinkFragment,
  topicOf,
} from "./fragments.ts";
import { setFrozen } from "./freeze.ts";
import Freezing from "./freezing.marko";
import { member } from "../guards.ts";
import MemberPage from "./member-page.marko";

const STATEMENT_SECONDS = 60 * 60;

export async function showMember(ctx: Context): Promise<void> {
  const loaded = member.of(ctx);
  const { id, name, email, joinedAt, frozen } = loaded;
  const statementUrl = ctx.links.to("statement", { id }, { signedFor: STATEMENT_SECONDS });
  await ctx.view(
    MemberPage,
    { id, name, email, joinedAt, statementUrl },
    {
      fragments: [...accountFragments(ctx.state.db, id, loaded), ...actionFragments(ctx, frozen)],
      expose: ["id", "name", "email", "joinedAt", "frozen", "balanceCents", "activity"],
    },
  );
}

export async function showBalance(ctx: Context): Promise<void> {
  const loaded = member.of(ctx);
  await ctx.fragment(balanceFragment(ctx.state.db, loaded.id, loaded));
}

export async function showActivity(ctx: Context): Promise<void> {
  await ctx.fragment(activityFragment(ctx.state.db, member.of(ctx).id));
}

export async function followMember(ctx: Context): Promise<void> {
  const { id } = member.of(ctx);
  // The guards run again before each event, so `member.of(ctx)` is the member as they are by then.
  const account = (): Fragment[] => accountFragments(ctx.state.db, id, member.of(ctx));
  const everything = (): Fragment[] => [
    ...account(),
    ...actionFragments(ctx, member.of(ctx).frozen),
    menuFragment,
  ];
  await ctx.live({
    topic: topicOf(id),
    current: everything,
    fragments: (change: AccountChange) => (change === "booked" ? account() : everything()),
  });
}

export function freeze(ctx: Context): Promise<void> {
  return changeStanding(ctx, true);
}

export function unfreeze(ctx: Context): Promise<void> {
  return changeStanding(ctx, false);
}

async function changeStanding(ctx: Context, frozen: boolean): Promise<void> {
  const { id, name } = member.of(ctx);
  await setFrozen(ctx.state.db, id, frozen);
  ctx.publish(topicOf(id), "standing" satisfies AccountChange);
  ctx.recheck();
  ctx.flash(ctx.t(frozen ? "member.nowFrozen" : "member.nowUnfrozen", { name }));
  await ctx.fragments(
    [balanceFragment(ctx.state.db, id), ...actionFragments(ctx, frozen), menuFragment, flashFragment],
    {
      otherwise: () => ctx.redirectTo("members.show", { id }),
    },
  );
}

function actionFragments(ctx: Context, frozen: boolean): Fragment[] {
  const { id } = member.of(ctx);
  const freezing = fragment("freezing", Freezing, async () => ({
    memberId: id,
    isFrozen: frozen,
    mayFreeze: await ctx.links.allows("members.freeze", { id }),
  }));
  return [bookingLinkFragment(id), freezing];
}
