// Tests have no Vite server to ask for assets. Yet an import of an image, or one with `?url`, gives a URL that the
// app puts into its pages, and that works in development and in a build.
import { createReadStream } from "node:fs";
import { extname } from "node:path";
import { unescape } from "node:querystring";
import type { Context, Next } from "koa";
import type { Plugin } from "vite";
import { isRead } from "../base/methods.ts";
import { importedPath } from "../dev/imported-path.ts";

/** On `globalThis`: the files that the app has imported, by the paths of their URLs. */
const FILES = "koa-waymark.imported-files";

/** Under Vitest, makes each such import note its file. */
export function noteImportedFiles(): Plugin {
  return {
    name: "waymark:imported-files",
    apply: () => process.env.VITEST !== undefined,
    transform(code, id) {
      const path = importedPath(this.environment.config, code, id);
      if (!path) return undefined;
      const entry = `${JSON.stringify(unescape(path))}, ${JSON.stringify(id.split("?")[0])}`;
      return {
        code: `${code};\n(globalThis[Symbol.for("${FILES}")] ??= new Map()).set(${entry});`,
        map: null,
      };
    },
  };
}

export async function serveImportedFiles(ctx: Context, next: Next): Promise<void> {
  const files = Reflect.get(globalThis, Symbol.for(FILES)) as Map<string, string> | undefined;
  const file = files?.get(unescape(ctx.path));
  if (!file || !isRead(ctx.method)) return next();
  ctx.type = extname(file);
  ctx.body = createReadStream(file);
}
