import type { Plugin } from "vite";

/**
 * Vite's watcher drops a second change to a file within 50 ms, such as a formatter's after the editor's, and the page
 * then stays as it was after the first. It drops none if it waits for writes to finish.
 */
export function noticeEverySave(): Plugin {
  return {
    name: "waymark:every-save",
    config({ server }) {
      if (server?.watch === null || server?.watch?.awaitWriteFinish !== undefined) return undefined;
      return { server: { watch: { awaitWriteFinish: { stabilityThreshold: 10, pollInterval: 5 } } } };
    },
  };
}
