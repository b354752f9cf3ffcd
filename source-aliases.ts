import { fileURLToPath } from "node:url";
import type { Alias } from "vite";
import tsconfig from "./tsconfig.json" with { type: "json" };

/** Points `koa-waymark` at its source, so that the portal and the tests need no build of the package. */
export const sourceAliases: Alias[] = Object.entries(tsconfig.compilerOptions.paths).map(
  ([name, [file]]) => ({
    find: new RegExp(`^${name}$`),
    replacement: fileURLToPath(new URL(file!, import.meta.url)),
  }),
);
