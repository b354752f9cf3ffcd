import type { Plugin } from "vite";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { viteBridge } from "../dev/vite-bridge.ts";
import { releaseRenders } from "../marko/release-renders.ts";
import { warnOfUnsentValues } from "../marko/unsent-values.ts";
import { bundleDependencies } from "./bundle-dependencies.ts";
import { finishAssets } from "./finish-assets.ts";
import { noteImportedFiles } from "./imported-files.ts";
import { libraryConstants, type LibraryName } from "./libraries.ts";
import { markoRunForKoa } from "./marko-run/index.ts";
import { noticeEverySave } from "./notice-every-save.ts";

export interface PluginOptions {
  /** Where @marko/run's file routes are. By default "src/routes". */
  routesDir?: string;
  /** The libraries that the pages use. The browser script then holds nothing for the others. By default all. */
  libraries?: readonly LibraryName[];
}

/**
 * Sets up Marko and @marko/run for a Koa entry: for `waymark dev`, `marko-run dev`, `marko-run build` and Vitest.
 *
 * ```ts
 * export default defineConfig({ plugins: [waymark()] });
 * ```
 */
export default function waymark(options: PluginOptions = {}): Plugin[] {
  refuseUnknownOptions("The Vite plugin", options, ["routesDir", "libraries"]);
  return [
    ...markoRunForKoa(options.routesDir),
    configure(libraryConstants(options.libraries)),
    noticeEverySave(),
    bundleDependencies(),
    finishAssets(),
    noteImportedFiles(),
    releaseRenders(),
    warnOfUnsentValues(),
  ];
}

function configure(define: Record<string, string>): Plugin {
  return {
    name: "waymark:config",
    config: () => ({
      define,
      // The package imports the list of file routes, which only Vite can give it.
      ssr: { noExternal: ["koa-waymark"] },
      // Vite would bundle each tag when a page first uses it, and reload the browser each time.
      optimizeDeps: { exclude: ["koa-waymark", "idiomorph"] },
      // Compiling templates is most of a build, which Rolldown would warn of.
      build: { rolldownOptions: { checks: { bundlerTimings: false } } },
      // A compiled template depends on the tags that it uses, which Vitest's cache does not know.
      test: { fsModuleCache: false },
      // Bundles find each other by relative URLs, so that one build serves under any prefix.
      experimental: {
        renderBuiltUrl: (_, { hostType, ssr }) =>
          hostType === "html" || ssr ? undefined : { relative: true },
      },
    }),
    configureServer(server) {
      viteBridge().isServing = true;
      // Node then maps every stack trace to the source. Vite's own mapping misses the modules that
      // @marko/vite has invalidated, and would map the others twice.
      process.setSourceMapsEnabled(true);
      server.ssrFixStacktrace = () => {};
    },
  };
}
