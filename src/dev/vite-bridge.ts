import type { Plugin, ViteDevServer } from "vite";

interface Bridge {
  isServing: boolean;
  /** By file, for the files that do not compile at the moment. */
  readonly compileErrors: Map<string, Error>;
  /** Only in a worker of `marko-run dev`. The first call starts it. */
  assetServer?: () => Promise<ViteDevServer>;
  /** Whether a newer worker has taken over, after an edit. */
  isReplaced?: boolean;
}

/** On `globalThis`, because the Vite config and the app each load their own copy of this module. */
export function viteBridge(): Bridge {
  const holder = globalThis as { [key: symbol]: Bridge | undefined };
  return (holder[Symbol.for("koa-waymark.vite")] ??= { isServing: false, compileErrors: new Map() });
}

/** Gives errors the lines of the source, and tells the error page of files that do not compile. */
export function bridgeToVite(): Plugin {
  return {
    name: "waymark:development",
    configureServer(server) {
      const { compileErrors } = Object.assign(viteBridge(), { isServing: true });
      // Node then maps every stack trace to the source. Vite's own mapping misses the modules that
      // @marko/run has invalidated, and would now map the others twice.
      process.setSourceMapsEnabled(true);
      server.ssrFixStacktrace = () => {};

      // After an edit that does not compile, `marko-run dev` keeps the old server, which would show old pages.
      const { ssr } = server.environments;
      server.watcher.on("unlink", (file) => compileErrors.delete(file));
      server.watcher.on("change", async (file) => {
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
    },
  };
}
