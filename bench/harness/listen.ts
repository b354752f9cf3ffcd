import type { Server } from "node:http";
import type { AddressInfo } from "node:net";

/** Serves on a free port of the loopback address, and prints it for the harness. */
export function listen(server: { listen(port: number, host: string): Server }): void {
  const listening = server.listen(0, "127.0.0.1");
  listening.on("listening", () =>
    console.log(`http://127.0.0.1:${(listening.address() as AddressInfo).port}`),
  );
}
