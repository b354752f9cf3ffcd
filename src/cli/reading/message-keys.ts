// The places where an app names a message. Other libraries have a function `t` too, so each says how sure it is.
import type { types as t } from "@marko/compiler";
import type { Place } from "../place.ts";
import { search, type Source } from "../sources.ts";
import type { Node } from "./syntax.ts";

export interface KeyUse {
  /** With "…" for what is computed. */
  readonly key: string;
  readonly place: Place;
  /** "sure" for Waymark's `t`, "likely" for a `t` that may be another, and "text" where a text will do as well. */
  readonly kind: "sure" | "likely" | "text";
}

export type Kind = KeyUse["kind"] | undefined;

const PLAIN_CALL = /\b(?:ctx|context)\.t\(\s*["'`]([^"'`$\\\n]+)["'`]\s*(?:,\s*\{[^{}]*\}\s*)?\)/g;

/** For an app without Vite, whose modules nothing here can parse. */
export function keysInText(sources: readonly Source[]): KeyUse[] {
  return search(sources, PLAIN_CALL).map(({ value, place }) => ({ key: value, place, kind: "likely" }));
}

/** With a default text, the key need not be in any bundle. */
export function needsKey(given: readonly { type: string }[]): boolean {
  return given.length > 0 && given.length < 3 && !given.some(({ type }) => type === "SpreadElement");
}

export function isT(key: Node | t.Node, isComputed: boolean): boolean {
  return !isComputed && key.type === "Identifier" && key.name === "t";
}
