import type { DataFormat } from "koa-waymark";

/** One JSON value a line. `waymark({ formats: { ndjson } })` adds it to every view that exposes data. */
export const ndjson: DataFormat = {
  type: "application/x-ndjson",
  write: (data) => [data].flat().map((row) => `${JSON.stringify(row)}\n`),
};
