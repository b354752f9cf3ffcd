import type { Connect } from "vite";

/** What a dev server and the app inside it know of each other. */
interface Bridge {
  isServing: boolean;
  /** By file, for the edits that cannot be loaded at the moment. */
  readonly compileErrors: Map<string, Error>;
  /** Gives Vite's middleware for browsers, under `waymark dev` and `marko-run dev`. */
  assetServer?: () => Promise<Connect.NextHandleFunction>;
  /** Settles when the edit that is being loaded is in place. */
  edit?: Promise<void> | undefined;
  /** Whether a newer process has taken over, after an edit. */
  isReplaced?: boolean;
}

/** On `globalThis`, because the dev server and the app each load their own copy of this module. */
export function viteBridge(): Bridge {
  const holder = globalThis as { [key: symbol]: Bridge | undefined };
  return (holder[Symbol.for("koa-waymark.vite")] ??= { isServing: false, compileErrors: new Map() });
}
