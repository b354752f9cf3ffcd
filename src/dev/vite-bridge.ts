import type { Plugin, ViteDevServer } from "vite";

interface Bridge {
  readonly servers: Set<ViteDevServer>;
  /** By file, for the files that do not compile at the moment. */
  readonly compileErrors: Map<string, Error>;
}

/** On `globalThis`, because the Vite config and the app each load their own copy of this module. */
export function viteBridge(): Bridge {
  const holder = globalThis as { [key: symbol]: Bridge | undefined };
  return (holder[Symbol.for("koa-waymark.vite")] ??= { servers: new Set(), compileErrors: new Map() });
}

/** Gives the error page what only Vite knows: source maps, and errors in compiling. */
export function bridgeToVite(): Plugin {
  return {
    name: "waymark:development",
    configureServer(server) {
      const { servers, compileErrors } = viteBridge();
      servers.add(server);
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

/** Turns positions in compiled templates and modules into those in their source. */
export function mapStack(stack: string): string {
  const mapLine = (line: string): string =>
    [...viteBridge().servers]
      .map((server) => server.ssrRewriteStacktrace(line))
      .find((mapped) => mapped !== line) ?? line;
  return stack.split("\n").map(mapLine).join("\n");
}
