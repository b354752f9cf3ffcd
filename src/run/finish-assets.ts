import { readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, gzip } from "node:zlib";
import type { Plugin } from "vite";
import { withoutSources } from "./source-maps.ts";

/** Makes the browser's half of a build fit to be served, by `assets()` or by any file server. */
export function finishAssets(): Plugin {
  return {
    name: "waymark:finish-assets",
    apply: "build",
    applyToEnvironment: ({ config }) => config.consumer === "client",
    // @marko/run would write source maps for an app that has not asked for them.
    config: { order: "pre", handler: ({ build }) => ({ build: { sourcemap: build?.sourcemap ?? false } }) },
    writeBundle: {
      // Last, so that a plugin which uploads the maps to an error tracker gets them whole.
      order: "post",
      async handler({ dir }, bundle) {
        await removeSources(dir!);
        const texts = Object.keys(bundle).filter((name) => /\.(js|css|svg|json|txt)$/.test(name));
        await Promise.all(texts.map((name) => precompress(join(dir!, name))));
      },
    },
  };
}

/** Reads the whole folder, since with `emptyOutDir: false` it also holds the files of earlier builds. */
async function removeSources(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || !/\.([cm]?js|css)(\.map)?$/.test(entry.name)) continue;
    const path = join(entry.parentPath, entry.name);
    const text = await readFile(path, "utf8");
    const cleaned = withoutSources(entry.name, text);
    if (cleaned === text) continue;
    await writeFile(path, cleaned);
    for (const ending of [".br", ".gz"]) await rm(path + ending, { force: true });
  }
}

/** Writes a `.br` and a `.gz` beside a file, so that the server never compresses it. */
async function precompress(path: string): Promise<void> {
  const content = await readFile(path);
  await writeFile(`${path}.br`, await promisify(brotliCompress)(content));
  await writeFile(`${path}.gz`, await promisify(gzip)(content, { level: 9 }));
}
