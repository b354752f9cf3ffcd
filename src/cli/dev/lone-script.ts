import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { parseSync, type ViteDevServer } from "vite";
import { isSkippedFolder } from "../sources.ts";

/**
 * Whether a file is a script that a page may name in a tag of its own: an ES module in the app's folder that the
 * server does not use. It must import nothing, since Vite would then serve those files too.
 */
export function isLoneScript({ config, environments }: ViteDevServer, file: string): boolean {
  const parts = posix.relative(config.root, file).split("/");
  if (!/\.m?[jt]s$/.test(file) || parts.some((part) => part === ".." || isSkippedFolder(part))) return false;
  if (environments.ssr.moduleGraph.getModulesByFile(file) || config.configFileDependencies.includes(file))
    return false;
  try {
    const { errors, module } = parseSync(file, readFileSync(file, "utf8"));
    const passedOn = module.staticExports.filter(({ entries }) => entries.some((each) => each.moduleRequest));
    const imports = [module.staticImports, module.dynamicImports, module.importMetas, passedOn].flat();
    return errors.length === 0 && module.hasModuleSyntax && imports.length === 0;
  } catch {
    return false;
  }
}
