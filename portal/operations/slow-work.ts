import { tracingChannel } from "node:diagnostics_channel";
import type { TracedWork } from "koa-waymark";
import type { Log } from "./log.ts";

/** Logs each guard and loader that takes at least this long, with the id of its request. */
export function logSlowWork(log: Log, slowMs: number): void {
  const starts = new WeakMap<TracedWork, number>();
  for (const kind of ["guard", "loader"]) {
    tracingChannel<unknown, TracedWork>(`koa-waymark:${kind}`).subscribe({
      start(work) {
        starts.set(work, performance.now());
      },
      asyncEnd(work) {
        const ms = Math.round(performance.now() - starts.get(work)!);
        if (ms >= slowMs)
          log.warn({ requestId: work.ctx?.state.requestId, [kind]: work.name, ms }, `slow ${kind}`);
      },
      end() {},
      asyncStart() {},
      error() {},
    });
  }
}
