import { digest } from "../database/digest.ts";
import type { Database } from "../database/tables.ts";
import { ENTRY_COLUMNS } from "./ledger.ts";
import type { Entry } from "./ledger.ts";
import { MAX_AMOUNT_CENTS, MAX_BALANCE_CENTS } from "./limits.ts";

export interface Booking {
  memberId: number;
  kind: Entry["kind"];
  /** Positive for both kinds. */
  amountCents: number;
  /** Made anew for each form that is shown. A member's bookings with the same key count as one. */
  key: string;
  /** The account that makes the booking. */
  bookedBy: number;
}

export type BookingResult =
  | { status: "booked"; entry: Entry; repeated: boolean }
  | { status: "key-reused"; entry: Entry }
  | { status: "insufficient-funds"; balanceCents: number }
  | { status: "invalid-amount" | "balance-limit"; maxCents: number }
  | { status: "frozen" | "not-found" };

/** Books a deposit or withdrawal. A refusal books nothing, and leaves the key free for another try. */
export async function book(db: Database, booking: Booking): Promise<BookingResult> {
  const { memberId, kind, bookedBy } = booking;
  if (
    !Number.isInteger(booking.amountCents) ||
    booking.amountCents < 1 ||
    booking.amountCents > MAX_AMOUNT_CENTS
  ) {
    return { status: "invalid-amount", maxCents: MAX_AMOUNT_CENTS };
  }
  const amountCents = kind === "deposit" ? booking.amountCents : -booking.amountCents;
  const keyHash = digest(booking.key);

  return db.transaction().execute(async (trx): Promise<BookingResult> => {
    const member = await lockMember(trx, memberId);
    if (!member) return { status: "not-found" };

    // Before the other checks: a booking that went through stays a success, whatever has happened since.
    const earlier = await trx
      .selectFrom("ledger")
      .select(ENTRY_COLUMNS)
      .where("memberId", "=", memberId)
      .where("keyHash", "=", keyHash)
      .executeTakeFirst();
    if (earlier?.amountCents === amountCents) return { status: "booked", entry: earlier, repeated: true };
    if (earlier) return { status: "key-reused", entry: earlier };

    const balanceAfterCents = member.balanceCents + amountCents;
    if (member.frozen) return { status: "frozen" };
    if (balanceAfterCents < 0) return { status: "insufficient-funds", balanceCents: member.balanceCents };
    if (balanceAfterCents > MAX_BALANCE_CENTS)
      return { status: "balance-limit", maxCents: MAX_BALANCE_CENTS };

    await trx
      .updateTable("members")
      .set({ balanceCents: balanceAfterCents })
      .where("id", "=", memberId)
      .execute();
    const bookedAt = new Date().toISOString();
    const entry = await trx
      .insertInto("ledger")
      .values({ memberId, kind, amountCents, balanceAfterCents, bookedAt, bookedBy, keyHash })
      .returning(ENTRY_COLUMNS)
      .executeTakeFirstOrThrow();
    return { status: "booked", entry, repeated: false };
  });
}

/**
 * Locks the member's row, so that other bookings and a freeze wait for this transaction. It does so with an update
 * that changes nothing, since SQLite has no `for update`.
 */
function lockMember(
  trx: Database,
  id: number,
): Promise<{ frozen: number; balanceCents: number } | undefined> {
  return trx
    .updateTable("members")
    .set((eb) => ({ balanceCents: eb.ref("balanceCents") }))
    .where("id", "=", id)
    .returning(["frozen", "balanceCents"])
    .executeTakeFirst();
}
