import { fragment } from "koa-waymark";
import { vi } from "vitest";
import Word from "./views/word.marko";

export const TURBO = { Accept: "text/vnd.turbo-stream.html, text/html" };
/** What the browser script adds to every request of a library. */
export const SCRIPT = { "Waymark-Nonce": "n".repeat(24) };

export const htmxFor = (id) => ({ "HX-Request": "true", "HX-Target": id });

/** A fragment that shows one word, and whose loader counts its runs. */
export function word(name, text, options) {
  const load = vi.fn(async (request) => ({
    word: await (typeof text === "function" ? text(request) : text),
  }));
  return Object.assign(fragment(name, Word, load, options), { load });
}
