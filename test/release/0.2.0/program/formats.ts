import { csv, type CsvOptions, type DataFormat } from "koa-waymark";
import type { Tool } from "./shed.ts";

const columns: CsvOptions<Tool>["columns"] = [
  ["Tool", (tool) => tool.name],
  ["Deposit", (tool) => tool.cents / 100],
];

export function sheet(separator?: "," | ";" | "\t"): DataFormat {
  const options: CsvOptions<Tool> = { columns, separator };
  return csv(options);
}

export const lines: DataFormat = {
  type: "application/x-ndjson",
  streams: true,
  async *write(rows: Iterable<unknown> | AsyncIterable<unknown>) {
    for await (const row of rows) yield `${JSON.stringify(row)}\n`;
  },
};

export const count: DataFormat = {
  type: "text/x-count",
  write: (rows: unknown[], ctx) => `${rows.length} at ${ctx.path}`,
};
