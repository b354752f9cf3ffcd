// This folder holds all that leans on the internals of @marko/run and @marko/vite. upstream.test.ts checks each.
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import markoRun, { type Adapter, type Route } from "@marko/run/vite";
import nodeAdapter from "@marko/run-adapter-node";
import type { Plugin } from "vite";
import { devWorker } from "./dev-worker.ts";
import { loadEmptyTemplates } from "./empty-templates.ts";
import { withOwnFolder } from "./generated-files.ts";
import { settleSourceMapWarnings, withoutNoRoutesWarning, withoutRouteTable } from "./quiet.ts";
import { listFileRoutes } from "./route-list.ts";

/** @marko/run's plugins, fitted to an app whose entry is a Koa server. */
export function markoRunForKoa(routesDir: string | undefined): Plugin[] {
  let routes: readonly Route[] = [];
  let root = ".";
  const node = nodeAdapter();
  const adapter: Adapter = {
    ...node,
    configure(config) {
      root = config.root;
      node.configure?.(config);
    },
    // Without this, a template that a Koa handler imports silently gets no browser bundle.
    isEntryTemplate: () => true,
    routesGenerated(generated) {
      routes = generated.routes.list;
      // The types that @marko/run has just written for no routes would make every `$global` a `never`.
      if (routes.length === 0) rmSync(resolve(root, ".marko-run/routes.d.ts"), { force: true });
      return node.routesGenerated?.(generated);
    },
  };
  const plugins = markoRun({ adapter, routesDir, trailingSlashes: "Ignore" });
  return [
    ...plugins.map(withoutRouteTable).map(withOwnFolder),
    settleSourceMapWarnings(),
    withoutNoRoutesWarning(),
    listFileRoutes(() => routes),
    loadEmptyTemplates(),
    devWorker(),
  ];
}
