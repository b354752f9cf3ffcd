import type { Generated, Kysely } from "kysely";

export type Database = Kysely<Tables>;

/** SQLite has no booleans, so both databases keep these. */
type Flag = 0 | 1;

/** Names are snake_case in SQL. Times are ISO 8601 text in UTC, which sorts as time does. */
export interface Tables {
  members: {
    id: Generated<number>;
    name: string;
    sortKey: string;
    /** JSON: the contact details that no query looks into. */
    details: string;
    /** Counts changes to the contact details. */
    version: Generated<number>;
    frozen: Generated<Flag>;
    balanceCents: Generated<number>;
    joinedAt: string;
  };
  /** An index, derived from the member and their account. */
  searchKeys: {
    memberId: number;
    key: string;
    frozen: Flag;
  };
  /** Every member has one, which holds their email address. Staff may have one without being members. */
  accounts: {
    id: Generated<number>;
    email: string;
    memberId: number | null;
    /** Only for those who are not members. */
    name: string | null;
    /** Without one, nobody can sign in to the account. */
    passwordHash: string | null;
    staff: Generated<Flag>;
    /** Marks the accounts whose password is published, whatever their address is changed to. */
    demo: Generated<Flag>;
  };
  sessions: {
    idHash: string;
    accountId: number | null;
    data: string;
    expiresAt: string;
  };
  passwordAttempts: {
    /** Of the address for sign-ins, and of the `accountKey` for changes of the password. */
    emailHash: string;
    attempts: number;
    nextAt: string;
  };
  ledger: {
    id: Generated<number>;
    memberId: number;
    kind: "deposit" | "withdrawal";
    /** Negative for a withdrawal, so that a member's entries add up to the balance. */
    amountCents: number;
    balanceAfterCents: number;
    bookedAt: string;
    /** The account that made the booking. */
    bookedBy: number | null;
    keyHash: string | null;
  };
}
