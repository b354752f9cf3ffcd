import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ASSETS_PATH } from "./assets.ts";

// Read at start-up, since a deploy may write the next build over the files of this one.
const id = import.meta.env?.PROD ? hashBundleNames() : "development";

/** Names the build of the browser's bundles. Servers that have the same bundles have the same id. */
export function buildId(): string {
  return id;
}

/**
 * The bundles' names hold hashes of their content. This file is part of the server's bundle, which names them, unless
 * the server was split into several files. Their folder is the second choice, since it may hold earlier builds too.
 */
function hashBundleNames(): string {
  const folder = join(import.meta.dirname, "public", ASSETS_PATH);
  const named = readFileSync(import.meta.filename, "utf8").match(/\/assets\/[^\s"'`\\]+\.(js|css)\b/g);
  const names = new Set(named ?? (existsSync(folder) ? readdirSync(folder) : []));
  return createHash("sha256")
    .update([...names].sort().join())
    .digest("hex")
    .slice(0, 12);
}
