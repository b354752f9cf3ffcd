import cluster from "node:cluster";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { createViteDevServer } from "@marko/run/adapter";
import type { Plugin, ViteDevServer } from "vite";
import { viteBridge } from "../dev/vite-bridge.ts";

/**
 * A worker of `marko-run dev` loads the app through one Vite server. This lets `assets()` start a second, for
 * browsers, which @marko/run tells to reload their pages when a new worker takes over.
 */
export function assetServer(): Plugin {
  let isLoader = false;
  return {
    name: "waymark:asset-server",
    enforce: "post",
    config({ server }) {
      isLoader = cluster.isWorker && !server?.middlewareMode;
    },
    configEnvironment(_, config) {
      // Both would bundle the browser's dependencies into one folder, and replace each other's.
      if (isLoader) config.optimizeDeps = { noDiscovery: true, include: [] };
    },
    configureServer() {
      if (!isLoader) return;
      const bridge = viteBridge();
      let starting: Promise<ViteDevServer> | undefined;
      bridge.assetServer = () => (starting ??= start());
      process.prependListener("message", (message) => {
        if ((message as { type?: string }).type === "shutdown") bridge.isReplaced = true;
      });
      // The watchers would keep a replaced worker alive.
      process.once("disconnect", () => process.exit());
    },
  };
}

async function start(): Promise<ViteDevServer> {
  const server = await createViteDevServer({
    ...globalThis.__marko_run_vite_config__,
    // Unless `hmr` is null, @marko/run sets its port, which Vite has renamed and warns of at each restart.
    server: { hmr: null as never, ws: { port: await freePort() } },
  });
  // @marko/run closes it as the worker is replaced, which would fail the requests that are still running.
  const { close } = server;
  server.close = async () => (viteBridge().isReplaced ? undefined : close());
  return server;
}

async function freePort(): Promise<number> {
  const probe = createServer().listen({ port: 0, exclusive: true });
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
