import { adaptHtmx2, htmx2 } from "./htmx2.ts";
import { adaptHtmx4, htmx4 } from "./htmx4.ts";
import type { Library } from "./library-types.ts";
import { adaptTurbo, turbo } from "./turbo.ts";

// The Vite plugin sets these from its option `libraries`, and the bundler then leaves the other adapters out.
const WITH_HTMX2 = !import.meta.env?.WAYMARK_WITHOUT_HTMX2;
const WITH_HTMX4 = !import.meta.env?.WAYMARK_WITHOUT_HTMX4;
const WITH_TURBO = !import.meta.env?.WAYMARK_WITHOUT_TURBO;

/** Makes each library take its requests through the stages of an exchange, whenever its script loads. */
export function adaptLibraries(): void {
  if (WITH_HTMX2) adaptHtmx2();
  if (WITH_HTMX4) adaptHtmx4();
  if (WITH_TURBO) adaptTurbo();
  if (import.meta.env?.DEV) addEventListener("load", warnIfLeftOut);
}

/** The page's htmx or Turbo, once it has loaded. */
export function findLibrary(): Library | undefined {
  const { htmx, Turbo } = window as { htmx?: { version: string }; Turbo?: object };
  if (htmx?.version.startsWith("2.")) return WITH_HTMX2 ? htmx2 : undefined;
  if (WITH_HTMX4 && htmx) return htmx4;
  return WITH_TURBO && Turbo ? turbo : undefined;
}

function warnIfLeftOut(): void {
  if (("htmx" in window || "Turbo" in window) && !findLibrary())
    console.error(
      `Waymark: this page's htmx or Turbo is missing from the option "libraries" in vite.config.ts.`,
    );
}
