import { statSync } from "node:fs";
import type { Plugin } from "vite";

/** The two modules that @marko/vite makes of a template that a handler imports. */
const ENTRY = /\.(?:server|client)-entry(\.marko)(?:\?.*)?$/;

/** @marko/vite takes a template without any text for a missing file. */
export function loadEmptyTemplates(): Plugin {
  return {
    name: "waymark:empty-templates",
    load: {
      filter: { id: ENTRY },
      handler(id) {
        const template = statSync(id.replace(ENTRY, "$1"), { throwIfNoEntry: false });
        return template?.size === 0 ? "" : undefined;
      },
    },
  };
}
