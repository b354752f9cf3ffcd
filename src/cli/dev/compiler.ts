import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout } from "node:timers/promises";
import {
  createServer,
  type DevEnvironment,
  type EnvironmentModuleNode,
  isCSSRequest,
  type Plugin,
  type ViteDevServer,
} from "vite";
import { runModulesOnce } from "../../dev/run-once.ts";
import type { AppFiles } from "../find-app.ts";
import { serveOnlyBrowserFiles } from "./browser-files.ts";
import { EditSocket } from "./edit-socket.ts";
import { APP_ADDRESS, LOOPBACK, passToApp, toFailure } from "./protocol.ts";

/** How large a request may be is the app's to say, and it has taken each one that comes here. */
const MAX_HEADER_SIZE = 2 ** 24;

export interface Compiler {
  readonly vite: ViteDevServer;
  /** Where it serves the browser's files, on the loopback address. */
  readonly assetPort: number;
}

export interface Listener {
  /** A file was saved, added or removed. `ids` are the server's modules that it outdates, and may be none. */
  edited(file: string, ids: string[], isNew: boolean): void;
  /** Vite has read its config again. */
  reconfigured(): void;
}

/** Starts the one Vite server that compiles for the app and for browsers. */
export async function startCompiler({ root, viteConfig }: AppFiles, listener: Listener): Promise<Compiler> {
  const socket = await EditSocket.open();
  const vite = await createServer({
    root,
    configFile: viteConfig,
    appType: "custom",
    clearScreen: false,
    // With `preTransformRequests`, each template would wait for its scripts to be compiled.
    server: {
      middlewareMode: true,
      preTransformRequests: false,
      ws: { server: socket.server, port: socket.port },
    },
    environments: { client: { dev: { preTransformRequests: true } } },
    plugins: [reportEdits(listener), serveOnlyBrowserFiles()],
  });
  const assets = createHttpServer(
    { keepAliveTimeout: 0, maxHeaderSize: MAX_HEADER_SIZE },
    async (request, response) => {
      await socket.listenOn(`${request.headers[APP_ADDRESS] ?? LOOPBACK}`);
      vite.middlewares(request, response, () => passToApp(response));
    },
  );
  await once(assets.listen(0, LOOPBACK), "listening");
  return { vite, assetPort: (assets.address() as AddressInfo).port };
}

/** Takes the edits that concern the server away from Vite, which would reload pages before the app is ready. */
function reportEdits(listener: Listener): Plugin {
  let first: ViteDevServer | undefined;
  return {
    name: "waymark:edits",
    configureServer(server) {
      runModulesOnce(server.environments.ssr);
      handleFailedImports(server.environments.ssr);
      if (first) void untilTakenOver(first, server).then(listener.reconfigured);
      first ??= server;
    },
    hotUpdate: {
      order: "post",
      async handler({ type, file, modules, read, server }) {
        // The browser replaces a stylesheet without a reload. Only a CSS module's names reach the server.
        const onServer = server.environments.ssr.moduleGraph.getModulesByFile(file) ?? [];
        if (isCSSRequest(file) && ![...onServer].some(({ id }) => /\.module\.|\?/.test(id!))) {
          if (this.environment.name !== "ssr") return undefined;
          listener.edited(file, [], type === "create");
          return [];
        }
        if (this.environment.name === "client") {
          if ([...onServer].length === 0) return undefined;
          invalidate(this.environment, [...modules, ...madeFromTemplates(this.environment)]);
          return [];
        }
        if (this.environment.name !== "ssr") return undefined;
        // An editor may have emptied the file, and not written it yet.
        if (type === "update" && modules.length > 0) await Promise.resolve(read()).catch(() => {});
        invalidate(this.environment, modules);
        listener.edited(
          file,
          modules.flatMap(({ id }) => id ?? []),
          type === "create",
        );
        return [];
      },
    },
  };
}

function handleFailedImports(environment: DevEnvironment): void {
  const fetchModule = environment.fetchModule.bind(environment);
  environment.fetchModule = (id, importer, options) =>
    fetchModule(id, importer, options).catch((error: unknown) => {
      // An import of a missing file stays unresolved in its compiled module, and would fail even once the file is there.
      if (importer) invalidate(environment, [...(environment.moduleGraph.getModulesByFile(importer) ?? [])]);
      // Vite passes on only the enumerable members of an error, and Marko's `label` is none.
      return Promise.reject(toFailure(error));
    });
}

/** After an edit to its config, Vite makes a new server and moves its parts into the first. It has no event for that. */
async function untilTakenOver(first: ViteDevServer, { environments }: ViteDevServer): Promise<void> {
  while (first.environments !== environments) await setTimeout(20);
}

/** A page's list of scripts and its `<style>` blocks. They have no file, so no edit would outdate them. */
function madeFromTemplates({ moduleGraph }: DevEnvironment): EnvironmentModuleNode[] {
  return [...moduleGraph.idToModuleMap.values()].filter(
    ({ file }) => file?.includes(".marko") && !existsSync(file),
  );
}

function invalidate({ moduleGraph }: DevEnvironment, modules: EnvironmentModuleNode[]): void {
  for (const module of modules) moduleGraph.invalidateModule(module);
}
