import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

/** A port that nothing listens on, for a server that must be told its port before it starts. */
export async function freePort(): Promise<number> {
  // Without `exclusive`, all workers of a cluster would get the same one.
  const probe = createServer().listen({ port: 0, exclusive: true });
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
