import { globSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Plugin } from "vite";
import { randomToken } from "../../base/random-token.ts";

/** Below `outDir`, where the dev servers' folders are. @marko/vite refuses a path that starts with a dot. */
const OF_SERVERS = ".dev";

/**
 * Gives each Vite server its own folder for the templates that @marko/run generates, and keeps watchers and builds
 * out of it.
 *
 * A server empties that folder as it starts, and an app has several at once: the dev server, Vitest and
 * `waymark routes`. In one folder they would lose each other's files, and restart each other as if for an edit.
 */
export function withOwnFolder(plugin: Plugin): Plugin {
  const { config: configure } = plugin;
  if (plugin.name !== "marko-run-vite:pre" || typeof configure !== "function") return plugin;
  return {
    ...plugin,
    async config(config, env) {
      const { root = ".", build = {} } = config;
      const outDir = build.outDir ?? "dist";
      removeLeftovers(resolve(root, outDir, OF_SERVERS));
      if (env.command === "build") {
        // @marko/run would remove the whole of `outDir` as the server's build starts.
        if (build.ssr && (build.emptyOutDir ?? true)) removeBuild(join(root, outDir));
        return configure.call(this, { ...config, build: { ...build, emptyOutDir: false } }, env);
      }
      // @marko/run generates below `outDir`. All else must see the real one, which `marko-run preview` serves.
      const own = join(outDir, OF_SERVERS, `${process.pid}-${randomToken(4, "hex")}`);
      const added = await configure.call(this, { ...config, build: { ...build, outDir: own } }, env);
      delete added?.build?.outDir;
      if (config.server?.watch === null) return added;
      const ignored = ["**/.marko-run/**", (path: string) => path === resolve(root, outDir)];
      return { ...added, server: { ...added?.server, watch: { ignored } } };
    },
  };
}

function removeBuild(outDir: string): void {
  const isInUse = globSync("*", { cwd: join(outDir, OF_SERVERS) }).length > 0;
  for (const name of globSync(["*", ".*"], { cwd: outDir })) {
    if (name !== OF_SERVERS || !isInUse) rmSync(join(outDir, name), { recursive: true, force: true });
  }
}

/** A dev server usually ends by a signal, with no chance to remove its own. */
function removeLeftovers(shared: string): void {
  for (const name of globSync("[1-9]*-*", { cwd: shared })) {
    if (hasEnded(parseInt(name))) rmSync(join(shared, name), { recursive: true, force: true });
  }
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
