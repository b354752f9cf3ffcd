import { isBuiltin } from "node:module";
import { createIdResolver, type Plugin, type ResolvedConfig } from "vite";
import { ownManifest, PACKAGE_FOLDER } from "../base/own-manifest.ts";

const PACKAGE_NAME = /^(?:@[^/]+\/)?\w[^/:]*(?=\/|$)/;

/**
 * Puts Waymark's dependencies into the server's build, and theirs in turn. Left outside, they would be sought from
 * the app's folder, where Node may find other versions of them, or none once the dev dependencies are gone.
 *
 * An indirect one is bundled only for the package that needs it. So an app's own import of http-errors, for example,
 * is still the copy that Koa uses.
 */
export function bundleDependencies(): Plugin {
  const direct = Object.keys(ownManifest.dependencies);
  const bundledFolders = new Set<string | undefined>();
  let resolvers: ReturnType<typeof resolversFor>;
  return {
    name: "waymark:bundle-dependencies",
    apply: "build",
    enforce: "pre",
    applyToEnvironment: ({ config }) => config.consumer === "server",
    config: () => ({ ssr: { noExternal: direct } }),
    configResolved(config) {
      resolvers = resolversFor(config);
    },
    // An app can do nothing about how these packages are written.
    onLog: (_, { code, id }) => code !== "EVAL" || !id || !bundledFolders.has(folderOf(id)),
    async resolveId(source, importer, { kind }) {
      const name = PACKAGE_NAME.exec(source)?.[0];
      if (!name || !importer || isBuiltin(source) || name in ownManifest.peerDependencies) return undefined;
      const from = folderOf(importer);
      // The runtime of @marko/run is in every build too.
      const isFromBundled = bundledFolders.has(from) || from?.endsWith("/@marko/run/");
      if (!direct.includes(name) && !isFromBundled) return undefined;
      const resolve = kind === "require-call" ? resolvers.require : resolvers.import;
      const id = await resolve(this.environment, source, importer);
      const folder = id && folderOf(id);
      if (!folder) return undefined;
      bundledFolders.add(folder);
      // Given a file's path, Vite bundles it, and still reads its package's `sideEffects`.
      return this.resolve(id, importer);
    },
  };
}

/** Unlike `this.resolve`, these give a package's file also where Vite would leave it outside the build. */
function resolversFor(config: ResolvedConfig) {
  const resolver = (isRequire: boolean) => createIdResolver(config, { isRequire, noExternal: true });
  return { import: resolver(false), require: resolver(true) };
}

function folderOf(id: string): string | undefined {
  return PACKAGE_FOLDER.exec(id.replaceAll("\\", "/"))?.[0];
}
