import { statSync } from "node:fs";
import { posix, resolve } from "node:path";
import { unescape } from "node:querystring";
import { isFileLoadingAllowed, normalizePath, type Plugin, type ViteDevServer } from "vite";
import { importedPath } from "../../dev/imported-path.ts";
import { isLoneScript } from "./lone-script.ts";
import { passToApp } from "./protocol.ts";

/** Vite's client, and the link in its overlay for errors. */
const VITES_OWN = ["/@vite/client", "/@vite/env", "/__open-in-editor"];
const IN_PAGE = /(?:\b(?:src|href)=|\b(?:import|from)\s*\(?)["'](\/[^"'?#]+)/g;
/** What Vite makes of `new URL("./logo.png", import.meta.url)`. */
const IN_SCRIPT = /\bnew URL\((?:\/\*.*?\*\/|\s)*"(\/[^"?#]+)[^"]*",[^,()]*import\.meta\.url/g;

/**
 * Lets browsers have what a build would give them: the pages' scripts and styles, all that these import, the files
 * that the app imports for their URLs, and the public folder. Any other request is the app's.
 *
 * By itself Vite serves every file of the workspace, with the app's database and settings. Here it may read no folder,
 * only the files that it has seen imported. It does not ask that before a plugin loads a module, and it answers 403
 * where the app may have a route, so each URL is judged here first.
 * Its own `fs.strict: "extended"` would refuse other plugins' modules with ids such as "virtual:name".
 */
export function serveOnlyBrowserFiles(): Plugin {
  /** The paths that no import leads to, but that Vite has written into a page or a script. */
  const written = new Set(VITES_OWN);
  let server: ViteDevServer;
  const allow = (url: string): void => {
    const path = pathOf(server, url);
    written.add(path);
    server.environments.client.addSafeModule(fileAt(server, path));
  };
  const isServedFile = (url: string): boolean => {
    const path = pathOf(server, url);
    if (!isPlain(path, queryOf(url))) return false;
    const file = fileAt(server, path);
    if (isLoneScript(server, file)) allow(url);
    const { config } = server.environments.client;
    return written.has(path) || isFileLoadingAllowed(config, file) || isPublic(config.publicDir, path);
  };
  return {
    name: "waymark:browser-files",
    enforce: "post",
    config(config) {
      const root = normalizePath(resolve(config.root ?? "."));
      // A config may allow a whole workspace for the sake of its imports, which need that no longer.
      const allow = (config.server?.fs?.allow ?? []).filter(
        (folder) => !isInside(normalizePath(resolve(root, folder)), root),
      );
      config.server = { ...config.server, fs: { ...config.server?.fs, strict: true, allow } };
    },
    configResolved({ server: { fs }, cacheDir }) {
      // Browsers keep bundled packages for good, and may ask for one part of them without the part that imports it.
      fs.allow.push(posix.join(cacheDir, "deps"));
    },
    configureServer(started) {
      server = started;
      started.middlewares.use(({ url = "" }, response, next) =>
        isProxied(started, url) || isImported(started, url) || isServedFile(url)
          ? next()
          : passToApp(response),
      );
    },
    transformIndexHtml: {
      order: "post",
      handler(html) {
        for (const [, url] of html.matchAll(IN_PAGE)) allow(url!);
      },
    },
    transform(code, id) {
      const { config } = this.environment;
      if (config.consumer === "client") for (const [, url] of code.matchAll(IN_SCRIPT)) allow(url!);
      // Only the server's imports count here: a browser can have a file compiled just by asking for it.
      const imported = config.consumer === "server" && importedPath(config, code, id);
      if (imported) allow(imported);
    },
  };
}

function isProxied({ config }: ViteDevServer, url: string): boolean {
  return Object.keys(config.server.proxy ?? {}).some((start) =>
    start.startsWith("^") ? new RegExp(start).test(url) : url.startsWith(start),
  );
}

/** By the very URL that Vite gave it, since a module that a plugin makes has no file. */
function isImported(server: ViteDevServer, url: string): boolean {
  const name = pathOf(server, url)
    .replace(/^\/@id\//, "")
    .replace("__x00__", "\0");
  const query = queryOf(url)
    .split("&")
    .filter((part) => !/^(import|t=\d+)?$/.test(part))
    .join("&");
  const module = server.environments.client.moduleGraph.urlToModuleMap.get(query ? `${name}?${query}` : name);
  return module !== undefined && module.importers.size > 0;
}

/** Vite resolves the dot segments in a query too, so that "/a.js?/../b.db" is another file than it seems. */
function isPlain(path: string, query: string): boolean {
  return (
    path.startsWith("/") && path === posix.normalize(path) && !/[\0?#\\]/.test(path) && !/[/\\]/.test(query)
  );
}

function queryOf(url: string): string {
  return unescape(/\?(.*)/s.exec(url)?.[1] ?? "");
}

function isPublic(folder: string, path: string): boolean {
  try {
    return folder !== "" && statSync(folder + path).isFile();
  } catch {
    return false;
  }
}

/** Decoded, and without the query and Vite's `base`. */
function pathOf({ config: { base } }: ViteDevServer, url: string): string {
  return unescape((url.startsWith(base) ? url.slice(base.length - 1) : url).replace(/\?.*/s, ""));
}

function fileAt({ config: { root } }: ViteDevServer, path: string): string {
  if (!path.startsWith("/@fs/")) return posix.join(root, path);
  return normalizePath(path.replace(/^\/@fs(\/(?=[a-z]:))?/i, ""));
}

function isInside(folder: string, path: string): boolean {
  return `${path}/`.startsWith(folder.replace(/\/?$/, "/"));
}
