import { once } from "node:events";
import type { Server } from "node:http";
import type { Socket } from "node:net";
import type { Services } from "../app.ts";

const GRACE_MS = 10_000;
/** How long a connection that has sent nothing yet may take to begin its request. */
const FIRST_BYTE_MS = 1000;

interface Parts extends Pick<Services, "bus" | "log"> {
  server: Server;
  closeDatabase: () => Promise<void> | undefined;
}

/** On SIGTERM or SIGINT: takes no new request, ends event streams, finishes the rest, and exits within 10 s. */
export function stopOnSignal({ server, closeDatabase, bus, log }: Parts): void {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });

  let isStopping = false;
  const stop = async (signal: string): Promise<void> => {
    // Ctrl+C arrives twice: from the terminal, and again from npm.
    if (isStopping) return;
    isStopping = true;
    log.info({ signal }, "stopping");
    setTimeout(() => {
      log.warn("requests were still running, and were cut off");
      process.exit(1);
    }, GRACE_MS);
    // close() leaves a connection open that only becomes idle later.
    setInterval(() => server.closeIdleConnections(), 50);
    // Browsers open connections ahead of need, which Node does not count as idle.
    setTimeout(() => {
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    }, FIRST_BYTE_MS);
    const finished = once(server.close(), "close").then(closeDatabase);
    await bus.close(finished);
    // At the exit pino writes what is left, and would try for ever if the log's reader has gone.
    log.flush(() => process.exit(0));
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);
}
