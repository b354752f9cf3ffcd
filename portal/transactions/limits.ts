/** €1,000,000 in one transaction. */
export const MAX_AMOUNT_CENTS = 100_000_000;

/** €100,000,000 in one account. */
export const MAX_BALANCE_CENTS = 10_000_000_000;
