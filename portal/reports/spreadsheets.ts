import type { Context } from "koa";
import { csv, type DataFormat } from "koa-waymark";
import { TIME_ZONE } from "../time-zone.ts";
import type { MonthlyTotal } from "./monthly-totals.ts";
import type { BalanceRow, LedgerRow } from "./rows.ts";

/** Writes "2026-12-17 16:25:00". As a Date in a cell, a booking at midnight UTC would be taken for a day. */
const MOMENT = new Intl.DateTimeFormat("sv", {
  dateStyle: "short",
  timeStyle: "medium",
  timeZone: TIME_ZONE,
});

/** Each report as CSV, with headings in the reader's language and amounts in euros, so that they can be added up. */
export const SPREADSHEETS = {
  monthly: ({ t }) =>
    csv<MonthlyTotal>({
      columns: [
        [t("column.month"), (row) => row.month],
        [t("reports.deposits"), (row) => row.depositCents / 100],
        [t("reports.withdrawals"), (row) => row.withdrawalCents / 100],
      ],
    }),
  balances: ({ t }) =>
    csv<BalanceRow>({
      columns: [
        [t("column.number"), (row) => row.id],
        [t("column.name"), (row) => row.name],
        [t("member.balance"), (row) => row.balanceCents / 100],
      ],
    }),
  ledger: ({ t }) =>
    csv<LedgerRow>({
      columns: [
        [t("column.date"), (row) => MOMENT.format(new Date(row.bookedAt))],
        [t("column.number"), (row) => row.memberId],
        [t("column.name"), (row) => row.name],
        [t("column.kind"), (row) => t(`kind.${row.kind}`)],
        [t("column.amount"), (row) => row.amountCents / 100],
      ],
    }),
} satisfies Record<string, (ctx: Context) => DataFormat>;
