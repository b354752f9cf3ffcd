import type { Context } from "koa";
import BalancesPage from "./balances-page.marko";
import { drawChart } from "./draw-chart.ts";
import LedgerPage from "./ledger-page.marko";
import MonthlyPage from "./monthly-page.marko";
import { monthlyTotals } from "./monthly-totals.ts";
import { balanceRows, ledgerRows } from "./rows.ts";
import { SPREADSHEETS } from "./spreadsheets.ts";

const DOWNLOADS = ["csv", "json", "xml"];

export async function showReport(ctx: Context): Promise<void> {
  const { db } = ctx.state;
  const { type = "monthly", format } = ctx.query;
  if (type !== "monthly" && type !== "balances" && type !== "ledger")
    return ctx.throw(404, ctx.t("reports.unknown"));
  const as = DOWNLOADS.find((each) => each === format);
  const options = {
    as,
    expose: ["type", "rows"],
    formats: { csv: SPREADSHEETS[type](ctx) },
    fileName: as === "csv" ? ctx.t(`reports.${type}`) : undefined,
  };

  if (type === "monthly") {
    const rows = await monthlyTotals(db);
    return ctx.view(MonthlyPage, { type, rows, chart: drawChart(rows) }, options);
  }
  if (ctx.client.isBoosted) {
    // htmx would wait for the last row, where a browser shows each as it comes.
    ctx.client.redirect(ctx.links.current());
    ctx.status = 204;
    return;
  }
  if (type === "balances") await ctx.view(BalancesPage, { type, rows: balanceRows(db) }, options);
  else await ctx.view(LedgerPage, { type, rows: ledgerRows(db) }, options);
}
