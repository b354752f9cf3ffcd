import type { Route } from "@marko/run/vite";
import type { Plugin } from "vite";

const FILE_ROUTES = "virtual:waymark/file-routes";
const ID = `\0${FILE_ROUTES}`;

/** Writes the module that `fileRoutes()` imports: @marko/run's router, and the list of routes that it lacks. */
export function listFileRoutes(current: () => readonly Route[]): Plugin {
  let importer: string | undefined;
  return {
    name: "waymark:file-routes",
    resolveId(source, from) {
      if (source !== FILE_ROUTES) return undefined;
      importer = from;
      return ID;
    },
    async load(id) {
      if (id !== ID) return undefined;
      // Asked without an importer, @marko/run gives its real router, not the stand-in for development.
      const router = (await this.resolve("@marko/run/router"))!.id;
      await (this.environment.mode === "dev"
        ? this.environment.transformRequest(router)
        : this.load({ id: router }));
      const routes = current().map((route) => ({ path: route.path.path, methods: methodsOf(route) }));
      return `export { match, invoke } from ${JSON.stringify(router)};\nexport const routes = ${JSON.stringify(routes)};`;
    },
    configureServer({ watcher, environments: { ssr } }) {
      watcher.on("all", (event, file) => {
        // A handler's exports are its route's methods.
        const changesList = event === "change" ? /\+handler\./ : /\+(page|handler)\./;
        const list = ssr.moduleGraph.getModuleById(ID);
        if (!list || !importer || !changesList.test(file)) return;
        for (const module of [list, ...list.importedModules]) ssr.moduleGraph.invalidateModule(module);
        // The app reads the list once, so it needs the restart that an edit of its code brings.
        watcher.emit("change", importer);
      });
    },
  };
}

function methodsOf({ page, handler }: Route): string[] {
  return [...new Set([...(page ? ["get"] : []), ...(handler?.verbs ?? [])])];
}
