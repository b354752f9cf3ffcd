import { once } from "node:events";
import type { Server } from "node:http";
import type { Services } from "../app.ts";

const GRACE_MS = 10_000;

/** On SIGTERM or SIGINT: takes no new request, ends event streams, finishes the rest, and exits within 10 s. */
export function stopOnSignal({
  server,
  db,
  bus,
  log,
}: Omit<Services, "settings"> & { server: Server }): void {
  let isStopping = false;
  const stop = async (signal: string): Promise<void> => {
    // npm passes on a signal that its process group has had already.
    if (isStopping) return;
    isStopping = true;
    log.info({ signal }, "stopping");
    setTimeout(() => {
      log.warn("requests were still running, and were cut off");
      process.exit(1);
    }, GRACE_MS);
    // close() leaves a connection open that only becomes idle later.
    setInterval(() => server.closeIdleConnections(), 50);
    await Promise.all([once(server.close(), "close"), bus.close()]);
    await db.destroy();
    process.exit(0);
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);
}
