// The parts of an account. The same ones serve pages, partial endpoints, a form's answer and live updates.
import { type Fragment, fragment } from "koa-waymark";
import type { Database } from "../../database/tables.ts";
import { recentActivity } from "../../transactions/ledger.ts";
import Activity from "./activity.marko";
import Balance from "./balance.marko";
import BookingLink from "./booking-link.marko";
import { findMember, type Member } from "../find.ts";

/** Pass the member that the guard has loaded, unless the request has changed the account since. */
export function balanceFragment(db: Database, id: number, loaded?: Member): Fragment {
  return fragment("balance", Balance, async () => {
    const { balanceCents, frozen } = loaded ?? (await findMember(db, id))!;
    return { balanceCents, frozen };
  });
}

export function activityFragment(db: Database, id: number): Fragment {
  return fragment("activity", Activity, async () => ({ activity: await recentActivity(db, id) }));
}

/** Empty while the account is frozen. */
export function bookingLinkFragment(id: number): Fragment {
  return fragment("booking-link", BookingLink, { id });
}

export function accountFragments(db: Database, id: number, loaded?: Member): Fragment[] {
  return [balanceFragment(db, id, loaded), activityFragment(db, id)];
}

/** What is published on a member's topic: a booking, or a freeze or unfreeze. */
export type AccountChange = "booked" | "standing";

export function topicOf(id: number): string {
  return `member:${id}`;
}
