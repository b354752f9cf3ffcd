import { globSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Plugin } from "vite";
import { randomToken } from "../base/random-token.ts";

/**
 * Gives each Vite server its own folder for the templates that @marko/run generates, and keeps watchers out of it.
 *
 * A server empties that folder as it starts, and an app has several at once: two in each worker of `marko-run dev`,
 * two workers during a restart, Vitest and `waymark routes`. In one folder they would lose each other's files,
 * and restart each other as if for an edit.
 */
export function withOwnFolder(plugin: Plugin): Plugin {
  const { config: configure } = plugin;
  if (plugin.name !== "marko-run-vite:pre" || typeof configure !== "function") return plugin;
  return {
    ...plugin,
    async config(config, env) {
      if (env.command === "build") return configure.call(this, config, env);
      const shared = join(config.build?.outDir ?? "dist", ".marko-run");
      removeLeftovers(resolve(config.root ?? ".", shared));
      // @marko/run generates below `outDir`. All else must see the real one, which `marko-run preview` serves.
      const outDir = join(shared, `${process.pid}-${randomToken(4, "hex")}`);
      const added = await configure.call(this, { ...config, build: { ...config.build, outDir } }, env);
      delete added?.build?.outDir;
      if (config.server?.watch === null) return added;
      return { ...added, server: { ...added?.server, watch: { ignored: ["**/.marko-run/**"] } } };
    },
  };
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
