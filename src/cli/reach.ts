import { parse, type Token } from "path-to-regexp";
import { predecessorsOf } from "../routes/precedence.ts";
import { describe, type Route } from "../routes/route.ts";
import { variants } from "../routes/shape.ts";
import type { RouteTable } from "../routes/table.ts";

/** Unlike any fixed segment and unlike each other, so only a pattern that takes any value takes them all. */
const VALUES = ["7", "zq", "Z-q_%C3%A9.~"];
const WILDCARD_DEPTHS = [1, 2, 3, 20];

/** Why no request can reach a route, if none can. */
export function whyUnreachable(table: RouteTable, route: Route): string | undefined {
  if (route.pattern === undefined) return undefined;
  const paths = samplePaths(route);
  if (paths.length === 0)
    return "no browser sends such a path. Start it with a slash, and percent-encode spaces and letters outside ASCII";

  const blamed = new Set<Route>();
  const methods = route.methods.filter((method) => method !== "HEAD" || route.methods.length === 1);
  for (const method of methods) {
    const takers = takersBefore(table, route, method);
    for (const path of paths) {
      const taker = takers.find((other) => other.matches(path));
      if (!taker) return undefined;
      blamed.add(taker);
    }
  }
  return `its requests go to ${[...blamed].map(describe).join(" and ")}. Reorder them, or change a path`;
}

/** The routes that answer instead of this one where they match. A handler that has no `next` cannot pass on. */
export function takersBefore(table: RouteTable, route: Route, method: string): Route[] {
  const { rivals, passing } = predecessorsOf(table, { ...route, methods: [method] });
  return [...rivals, ...passing.filter(({ handler }) => (handler as () => void).length === 1)];
}

/** Paths of every form that the pattern allows, as a browser would send them. */
function samplePaths(route: Route): string[] {
  const fill = (tokens: Token[], value: string, depth: number): string =>
    tokens
      .map((token) =>
        token.type === "text"
          ? token.value
          : Array(token.type === "wildcard" ? depth : 1)
              .fill(value)
              .join("/"),
      )
      .join("");
  const paths = variants(parse(route.pattern!).tokens).flatMap((tokens) =>
    VALUES.flatMap((value) => WILDCARD_DEPTHS.map((depth) => fill(tokens, value, depth))),
  );
  const sent = paths.map((pathname) => Object.assign(new URL("http://localhost"), { pathname }).pathname);
  return [...new Set(sent)].filter((path) => route.matches(path));
}
