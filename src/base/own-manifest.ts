// For the command line and the Vite plugin. An app's bundle must not import this: it has no such file.
import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

/** The checkout, or the installed package. */
export const OWN_FOLDER = dirname(require.resolve("koa-waymark/package.json"));

export const ownManifest = require("koa-waymark/package.json") as {
  version: string;
  files: string[];
  dependencies: Record<string, string>;
  peerDependencies: Record<string, string>;
};

/** Finds the folder of the installed package that a file belongs to. */
export const PACKAGE_FOLDER = /^.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+[/\\]/;
