import { parse, type Token } from "path-to-regexp";
import type { Route } from "./route.ts";

/**
 * A pattern reduced to what is needed to rule paths out. A shape fits every path that its pattern
 * matches, and maybe more; the layer's own regular expression has the last word.
 */
export interface Shape {
  /** Lower-case text, or `null` for a segment that varies. */
  readonly segments: readonly (string | null)[];
  /** Whether further segments may follow. */
  readonly open: boolean;
}

export const EVERYTHING: Shape = { segments: [], open: true };

/** One shape for each way of taking or leaving the optional groups of a layer's pattern. */
export function shapesOf({ pattern, isPrefix }: Route): Shape[] {
  if (pattern === undefined) return [EVERYTHING];
  return variants(parse(pattern).tokens).map((tokens) => shapeOf(tokens, isPrefix));
}

/** Empty segments are left out, so that closing and doubled slashes need no cases of their own. */
export function segmentsOf(path: string): string[] {
  return path.toLowerCase().split("/").filter(Boolean);
}

/** Whether some path could fit both shapes. */
export function overlap(a: Shape, b: Shape): boolean {
  const [short, long] = a.segments.length <= b.segments.length ? [a, b] : [b, a];
  if (short.segments.length < long.segments.length && !short.open) return false;
  return short.segments.every(
    (text, i) => text === null || long.segments[i] === null || text === long.segments[i],
  );
}

/** Each way of taking or leaving the optional groups. */
export function variants(tokens: readonly Token[]): Token[][] {
  let found: Token[][] = [[]];
  for (const token of tokens) {
    const tails = token.type === "group" ? [...variants(token.tokens), []] : [[token]];
    found = found.flatMap((head) => tails.map((tail) => [...head, ...tail]));
  }
  return found;
}

function shapeOf(tokens: readonly Token[], isPrefix: boolean): Shape {
  const wildcard = tokens.findIndex((token) => token.type === "wildcard");
  const fixed = wildcard === -1 ? tokens : tokens.slice(0, wildcard);
  // Parameters become a character outside ASCII. Such segments count as varying either way, because
  // `toLowerCase` and a case-blind regular expression disagree about some letters.
  let text = fixed.map((token) => (token.type === "text" ? token.value : "…")).join("");
  if (wildcard !== -1) text = text.slice(0, text.lastIndexOf("/") + 1);
  const segments = text.split("/").filter(Boolean);
  return {
    segments: segments.map((segment) => (/^[ -~]+$/.test(segment) ? segment.toLowerCase() : null)),
    open: isPrefix || wildcard !== -1,
  };
}
