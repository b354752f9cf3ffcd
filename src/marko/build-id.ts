import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ASSETS_PATH } from "./assets.ts";

let id: string | undefined;

/** Names the build of the browser's bundles. Servers that have the same bundles have the same id. */
export function buildId(): string {
  return (id ??= import.meta.env?.PROD ? hashBundles() : "development");
}

function hashBundles(): string {
  // This file is part of the server's bundle, which stands beside the browser's. Their names hold hashes of their
  // content. Where they have been moved to another host, the server's own bundle has to tell the builds apart.
  const folder = join(import.meta.dirname, "public", ASSETS_PATH);
  const content = existsSync(folder) ? readdirSync(folder).sort().join() : readFileSync(import.meta.filename);
  return createHash("sha256").update(content).digest("hex").slice(0, 12);
}
