import { rmSync } from "node:fs";
import { resolve } from "node:path";
import markoRun, { type Adapter, type Route } from "@marko/run/vite";
import nodeAdapter from "@marko/run-adapter-node";
import type { Plugin } from "vite";
import { bridgeToVite } from "../dev/vite-bridge.ts";
import { ownManifest } from "../base/own-manifest.ts";
import { refuseUnknownOptions } from "../base/unknown-options.ts";
import { assetServer } from "./asset-server.ts";
import { withOwnFolder } from "./generated-files.ts";
import { precompress } from "./precompress.ts";
import { releaseRenders } from "../marko/release-renders.ts";

export interface PluginOptions {
  /** Where @marko/run's file routes are. By default "src/routes". */
  routesDir?: string;
}

const FILE_ROUTES = "virtual:waymark/file-routes";

/**
 * Sets up Marko and @marko/run for a Koa entry: for `marko-run dev`, `marko-run build` and Vitest.
 *
 * ```ts
 * export default defineConfig({ plugins: [waymark()] });
 * ```
 */
export default function waymark(options: PluginOptions = {}): Plugin[] {
  refuseUnknownOptions("The Vite plugin", options, ["routesDir"]);
  let routes: readonly Route[] = [];
  let root = ".";
  const node = nodeAdapter();
  const adapter: Adapter = {
    ...node,
    // Without this, a template that a Koa handler imports silently gets no browser bundle.
    isEntryTemplate: () => true,
    routesGenerated(generated) {
      routes = generated.routes.list;
      // The types that @marko/run has just written for no routes would make every `$global` a `never`.
      if (routes.length === 0) rmSync(resolve(root, ".marko-run/routes.d.ts"), { force: true });
      return node.routesGenerated?.(generated);
    },
  };
  const run = markoRun({ adapter, routesDir: options.routesDir, trailingSlashes: "Ignore" });
  return [
    ...run.map(withoutRouteTable).map(withOwnFolder),
    { name: "waymark:root", configResolved: (config) => void (root = config.root) },
    configure(),
    settleSourceMaps(),
    listFileRoutes(() => routes),
    precompress(),
    releaseRenders(),
    bridgeToVite(),
    assetServer(),
  ];
}

/** A build would end with a table that lacks Koa's routes, or with "No routes found". `waymark routes` has all. */
function withoutRouteTable(plugin: Plugin): Plugin {
  const { writeBundle } = plugin;
  if (plugin.name !== "marko-run-vite:post" || typeof writeBundle !== "function") return plugin;
  return {
    ...plugin,
    writeBundle(...args) {
      if (this.environment.config.build.ssr) return writeBundle.apply(this, args);
    },
  };
}

function configure(): Plugin {
  return {
    name: "waymark:config",
    config: (_, { command }) => ({
      // The package imports the list of file routes, which only Vite can give it. Its dependencies go into a
      // build with it, since from the app's folder Node may find other versions of them, or none.
      ssr: {
        noExternal: ["koa-waymark", ...(command === "build" ? Object.keys(ownManifest.dependencies) : [])],
      },
      // Vite would bundle each tag when a page first uses it, and reload the browser each time.
      optimizeDeps: { exclude: ["koa-waymark"] },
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
  };
}

/** Prevents two warnings about source maps, which an app could do nothing about. */
function settleSourceMaps(): Plugin {
  return {
    name: "waymark:source-maps",
    // @marko/run generates these modules, so Vitest would miss their source files.
    transform: {
      filter: { id: /__marko-run__[^/]*\.js$/ },
      handler: (code) => ({ code, map: { mappings: "" } }),
    },
    // @marko/run sets an option that Vite has renamed.
    config({ css }) {
      const isOn = css?.devSourcemap;
      delete css?.devSourcemap;
      return isOn ? { dev: { sourcemap: { js: true, css: true } } } : undefined;
    },
  };
}

function listFileRoutes(current: () => readonly Route[]): Plugin {
  const id = `\0${FILE_ROUTES}`;
  let entry: string | undefined;
  return {
    name: "waymark:file-routes",
    resolveId(source, importer) {
      if (source !== FILE_ROUTES) return undefined;
      entry = importer;
      return id;
    },
    async load(loaded) {
      if (loaded !== id) return undefined;
      // Asked without an importer, @marko/run gives its real router, not the stand-in for development.
      const router = (await this.resolve("@marko/run/router"))!.id;
      await (this.environment.mode === "dev"
        ? this.environment.transformRequest(router)
        : this.load({ id: router }));
      const routes = current().map((route) => ({ path: route.path.path, methods: methodsOf(route) }));
      return `export { match, invoke } from ${JSON.stringify(router)};\nexport const routes = ${JSON.stringify(routes)};`;
    },
    configureServer({ watcher }) {
      // The route table is read once, so a new or a removed file route needs the restart that a change brings.
      watcher.on("all", (event, file) => {
        if (entry && /^(add|unlink)$/.test(event) && /\+(page|handler)\./.test(file))
          watcher.emit("change", entry);
      });
    },
  };
}

function methodsOf({ page, handler }: Route): string[] {
  return [...new Set([...(page ? ["get"] : []), ...(handler?.verbs ?? [])])];
}
