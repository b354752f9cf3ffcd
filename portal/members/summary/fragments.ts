// The parts of an account. The same ones serve pages, partial endpoints, a form's answer and live updates.
import { type Fragment, fragment } from "koa-waymark";
import { staff } from "../../accounts/guards.ts";
import type { Database } from "../../database/tables.ts";
import { menuFragment } from "../../menu-fragment.ts";
import { recentActivity } from "../../transactions/ledger.ts";
import { findMember, type Member } from "../find.ts";
import Activity from "./activity.marko";
import Balance from "./balance.marko";
import BookingLink from "./booking-link.marko";
import Freezing from "./freezing.marko";

/** What is published on a member's topic: a booking, or a freeze or unfreeze. */
export type AccountChange = "booked" | "standing";

/**
 * Gives a member who is loaded already, which saves a query. It is a function, since a stream runs its route's
 * guards again before each event, and `member.of(ctx)` is then the member as they are by that time.
 */
type Loaded = () => Member;

export function topicOf(id: number): string {
  return `member:${id}`;
}

export function balanceFragment(db: Database, id: number, loaded?: Loaded): Fragment {
  const load = loaded ?? (async () => (await findMember(db, id))!);
  return fragment("balance", Balance, load, { live: topicOf(id) });
}

/** It is the same for all who watch the account, so one query after a booking serves them all. */
export function activityFragment(db: Database, id: number): Fragment {
  const load = async () => ({ activity: await recentActivity(db, id) });
  return fragment("activity", Activity, load, { live: topicOf(id), share: topicOf(id) });
}

export function accountFragments(db: Database, id: number, loaded?: Loaded): Fragment[] {
  return [balanceFragment(db, id, loaded), activityFragment(db, id)];
}

/** The link to the booking form and the menu, which both lose that link while the account is frozen. */
export function standingFragments(id: number): Fragment[] {
  const live = topicOf(id);
  const changes = (change: AccountChange) => (change === "standing" ? menuFragment : []);
  return [
    fragment("booking-link", BookingLink, { id }, { live }),
    // The layout writes the menu itself. Without `lazy`, each page would render it a second time.
    { ...menuFragment, live, changes, lazy: true },
  ];
}

/** All the parts of a member's page. */
export function summaryFragments(db: Database, id: number, loaded: Loaded): Fragment[] {
  return [
    ...accountFragments(db, id, loaded),
    ...standingFragments(id),
    fragment("freezing", Freezing, loaded, { guard: staff, live: topicOf(id) }),
  ];
}
