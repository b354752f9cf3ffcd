import { createRequire } from "node:module";
import { normalize } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Vite from "vite";
import { runModulesOnce } from "../dev/run-once.ts";
import type { AppFiles } from "./find-app.ts";
import type { Reader } from "./reading/scripts.ts";

/** The app's own Vite, which loads and reads its modules as its build does. */
export interface AppVite extends Reader {
  load(entry: string): Promise<unknown>;
  loadedFiles(): string[];
}

export async function startVite(
  { viteConfig, root }: AppFiles,
  onModule: (id: string) => void,
): Promise<AppVite> {
  const vite = (await import(pathToFileURL(createRequire(viteConfig!).resolve("vite")).href)) as typeof Vite;
  const server = await vite.createServer({
    root,
    configFile: viteConfig,
    appType: "custom",
    logLevel: "silent",
    server: { middlewareMode: true, ws: false, watch: null },
    plugins: [
      {
        // Bundling the browser's dependencies would take time, and disturb a dev server that is running.
        name: "waymark:no-bundling",
        enforce: "post",
        configEnvironment: (_, config) => void (config.optimizeDeps = { noDiscovery: true, include: [] }),
      },
      { name: "waymark:progress", transform: { order: "pre", handler: (_, id) => onModule(id) } },
    ],
  });
  const { ssr } = server.environments;
  runModulesOnce(ssr);
  const resolve = vite.createIdResolver(server.config);
  return {
    load: (entry) => server.ssrLoadModule(entry),
    loadedFiles: () => [...ssr.moduleGraph.fileToModulesMap.keys()].map(normalize),
    parse: (path, text) => vite.parseSync(path, text).program,
    async resolve(specifier, importer) {
      // An import of types, or one in a module that never runs, need not lead anywhere.
      const id = await resolve(ssr, specifier, importer).catch(() => undefined);
      return id && normalize(id);
    },
  };
}
