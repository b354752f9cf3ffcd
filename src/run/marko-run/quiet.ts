// Output of @marko/run that would mislead, or that an app could do nothing about.
import type { Plugin } from "vite";

/** A build would end with a table that lacks Koa's routes, or with "No routes found". `waymark routes` has all. */
export function withoutRouteTable(plugin: Plugin): Plugin {
  const { writeBundle } = plugin;
  if (plugin.name !== "marko-run-vite:post" || typeof writeBundle !== "function") return plugin;
  return {
    ...plugin,
    writeBundle(...args) {
      if (this.environment.config.build.ssr) return writeBundle.apply(this, args);
    },
  };
}

const NO_ROUTES = /^(No routes found in |Routes directory .* does not exist$)/;
let isFiltering = false;

/**
 * Most apps have no file routes, and `fileRoutes()` tells those that expect some. @marko/run writes its warning
 * straight to the console, from its hooks and from its watcher.
 */
export function withoutNoRoutesWarning(): Plugin {
  return {
    name: "waymark:no-routes-warning",
    apply: "serve",
    config() {
      if (isFiltering) return;
      isFiltering = true;
      const { warn } = console;
      console.warn = (...args: unknown[]) => {
        if (typeof args[0] !== "string" || !NO_ROUTES.test(args[0])) warn(...args);
      };
    },
  };
}

export function settleSourceMapWarnings(): Plugin {
  return {
    name: "waymark:source-map-warnings",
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
