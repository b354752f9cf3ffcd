import type { Insertable } from "kysely";
import type { Tables } from "../database/tables.ts";
import { seededRandom } from "./random.ts";

export const HISTORY_MS = 2 * 365 * 24 * 60 * 60_000;

const ENTRIES_PER_MEMBER = 3;
/** The members with demo accounts get this many more, so that their pages are well filled. */
const FEATURED = { members: 3, entries: 24, openingCents: 500_000 };

/** The ledger of the two years up to `now`, oldest first. It overdraws nobody. */
export function* inventHistory(members: number, now: Date): Generator<Insertable<Tables["ledger"]>> {
  const { below } = seededRandom(20_240_229);
  const balances = new Map<number, number>();
  const featuredEntries = FEATURED.members * FEATURED.entries;
  const stride = 1 + Math.ceil((members * ENTRIES_PER_MEMBER) / featuredEntries);
  const total = stride * featuredEntries;

  for (let index = 0; index < total; index++) {
    const memberId = 1 + (index % stride === 0 ? (index / stride) % FEATURED.members : below(members));
    const before = balances.get(memberId) ?? 0;
    const cents =
      before === 0 && memberId <= FEATURED.members ? FEATURED.openingCents : 500 + 50 * below(800);
    const amountCents = cents < before && below(5) < 2 ? -cents : cents;
    balances.set(memberId, before + amountCents);
    yield {
      memberId,
      kind: amountCents > 0 ? "deposit" : "withdrawal",
      amountCents,
      balanceAfterCents: before + amountCents,
      bookedAt: new Date(now.getTime() - HISTORY_MS * (1 - index / total)).toISOString(),
    };
  }
}
