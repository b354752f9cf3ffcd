import { type Fragment, fragment } from "koa-waymark";
import { staff } from "../accounts/guards.ts";
import type { Database } from "../database/tables.ts";
import Chart from "./chart.marko";
import { drawChart } from "./draw-chart.ts";
import { monthlyTotals } from "./monthly-totals.ts";

/** It adds up a year of the ledger, so it is loaded only for someone who is about to see it. */
export function monthlyChart(db: Database): Fragment {
  const load = async () => ({ chart: drawChart(await monthlyTotals(db)) });
  return fragment("chart", Chart, load, { guard: staff, lazy: true });
}
