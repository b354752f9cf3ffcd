import cluster from "node:cluster";
import { createViteDevServer } from "@marko/run/adapter";
import type { Connect, Plugin, ViteDevServer } from "vite";
import { freePort } from "../../base/free-port.ts";
import { runModulesOnce } from "../../dev/run-once.ts";
import { viteBridge } from "../../dev/vite-bridge.ts";

/**
 * Fits an app into `marko-run dev`, which starts a new worker after each edit. A worker loads the app through one
 * Vite server. This lets `assets()` start a second, for browsers, which @marko/run tells to reload their pages when
 * a new worker takes over. `waymark dev` needs none of this.
 */
export function devWorker(): Plugin {
  let isLoader = false;
  return {
    name: "waymark:marko-run-dev",
    enforce: "post",
    config({ server }) {
      isLoader = cluster.isWorker && !server?.middlewareMode;
    },
    configEnvironment(_, config) {
      // Both would bundle the browser's dependencies into one folder, and replace each other's.
      if (isLoader) config.optimizeDeps = { noDiscovery: true, include: [] };
    },
    configureServer(server) {
      if (!isLoader) return;
      runModulesOnce(server.environments.ssr);
      noteCompileErrors(server);
      const bridge = viteBridge();
      let starting: Promise<Connect.Server> | undefined;
      bridge.assetServer = () => (starting ??= startAssetServer());
      process.prependListener("message", (message) => {
        if ((message as { type?: string }).type === "shutdown") bridge.isReplaced = true;
      });
      // The watchers would keep a replaced worker alive.
      process.once("disconnect", () => process.exit());
    },
  };
}

async function startAssetServer(): Promise<Connect.Server> {
  const server = await createViteDevServer({
    ...globalThis.__marko_run_vite_config__,
    // Unless `hmr` is null, @marko/run sets its port, which Vite has renamed and warns of at each restart.
    server: { hmr: null as never, ws: { port: await freePort() } },
  });
  // @marko/run closes it as the worker is replaced, which would fail the requests that are still running.
  const { close } = server;
  server.close = async () => (viteBridge().isReplaced ? undefined : close());
  return server.middlewares;
}

/** After an edit that does not compile, `marko-run dev` keeps the old worker, which would show old pages. */
function noteCompileErrors({ watcher, environments: { ssr } }: ViteDevServer): void {
  const { compileErrors } = viteBridge();
  watcher.on("unlink", (file) => compileErrors.delete(file));
  watcher.on("change", async (file) => {
    const [module] = ssr.moduleGraph.getModulesByFile(file.replaceAll("\\", "/")) ?? [];
    if (!module) return;
    ssr.moduleGraph.invalidateModule(module);
    try {
      await ssr.transformRequest(module.file!);
      compileErrors.delete(file);
    } catch (error) {
      compileErrors.set(file, error as Error);
    }
  });
}
