import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, gzip } from "node:zlib";
import type { Plugin } from "vite";

/** Writes a `.br` and a `.gz` beside each text asset, so that the server never compresses one. */
export function precompress(): Plugin {
  return {
    name: "waymark:precompress",
    apply: (config, { command }) => command === "build" && !config.build?.ssr,
    async writeBundle({ dir }, bundle) {
      const files = Object.values(bundle).filter(({ fileName }) => /\.(js|css|svg|json|txt)$/.test(fileName));
      const writes = files.map(async (file) => {
        const content = file.type === "chunk" ? file.code : file.source;
        const path = join(dir!, file.fileName);
        await writeFile(`${path}.br`, await promisify(brotliCompress)(content));
        await writeFile(`${path}.gz`, await promisify(gzip)(content, { level: 9 }));
      });
      await Promise.all(writes);
    },
  };
}
