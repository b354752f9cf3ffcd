import type { MonthlyTotal } from "./monthly-totals.ts";

const PLOT = { left: 64, top: 10, width: 408, height: 170 };

export interface ChartDrawing {
  width: number;
  height: number;
  lines: { cents: number; left: number; right: number; y: number }[];
  labels: { month: string; x: number; y: number }[];
  bars: { kind: "deposit" | "withdrawal"; x: number; y: number; width: number; height: number }[];
}

/** Works out where a bar chart's parts go, so that its template only writes them down. */
export function drawChart(totals: readonly MonthlyTotal[]): ChartDrawing {
  const step = roundStep(
    Math.max(100, ...totals.flatMap((total) => [total.depositCents, total.withdrawalCents])) / 4,
  );
  const heightOf = (cents: number): number => Math.round((cents / (step * 4)) * PLOT.height);
  const bottom = PLOT.top + PLOT.height;
  const column = PLOT.width / totals.length;
  const middleOf = (i: number): number => Math.round(PLOT.left + column * (i + 0.5));
  const width = Math.round(column * 0.35);
  const bar = (kind: "deposit" | "withdrawal", x: number, cents: number): ChartDrawing["bars"][number] => {
    return { kind, x, width, y: bottom - heightOf(cents), height: heightOf(cents) };
  };
  const right = PLOT.left + PLOT.width;
  return {
    width: right + 8,
    height: bottom + 24,
    lines: [0, 1, 2, 3, 4].map((i) => ({
      cents: step * i,
      left: PLOT.left,
      right,
      y: bottom - heightOf(step * i),
    })),
    labels: totals.map(({ month }, i) => ({ month, x: middleOf(i), y: bottom + 17 })),
    bars: totals.flatMap((total, i) => [
      bar("deposit", middleOf(i) - width, total.depositCents),
      bar("withdrawal", middleOf(i), total.withdrawalCents),
    ]),
  };
}

/** The next of 1, 2, 5, 10, 20, 50 and so on. */
function roundStep(least: number): number {
  const magnitude = 10 ** Math.floor(Math.log10(least));
  return magnitude * [1, 2, 5, 10].find((factor) => factor * magnitude >= least)!;
}
