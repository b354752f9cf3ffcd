import { isMiddleware, type Route } from "./route.ts";
import { hasRegExpPath, middlewarePrefix, overlap, shapesOf } from "./shape.ts";
import type { RouteTable } from "./table.ts";

/** A layer option: how many of the following layers came from the same nested router. */
export const NESTED_REACH = "waymarkReach";

/**
 * The routes that `router.use()` middleware is meant for: the later ones of its router whose paths it may
 * match. Letter case is ignored, and a route that it matches only for some values counts as covered.
 */
export function coveredBy(table: RouteTable, middleware: Route): Route[] {
  const { layer, router, position } = middleware;
  const reach = (layer.opts[NESTED_REACH] as number | undefined) ?? Infinity;
  const shapes = shapesOf(layer).map(({ segments }) => ({ segments, open: true }));
  const expression = hasRegExpPath(layer) && middlewarePrefix(layer) === undefined;
  const covered: Route[] = [];
  for (let i = position + 1; i <= position + reach && table.layers[i]?.router === router; i++) {
    const route = table.layers[i]!;
    if (isMiddleware(route)) continue;
    const fits = expression
      ? mayMatch(layer.regexp, route)
      : shapesOf(route.layer).some((own) => shapes.some((shape) => overlap(shape, own)));
    if (fits) covered.push(route);
  }
  return covered;
}

/** Only a route without parameters has a path that an expression can be tried on. */
function mayMatch(expression: RegExp, { layer }: Route): boolean {
  if (hasRegExpPath(layer) || /[:*{\\]/.test(layer.path as string)) return true;
  const caseBlind = new RegExp(expression.source, `${expression.flags.replace(/[giy]/g, "")}i`);
  return caseBlind.test(layer.path as string) || caseBlind.test(`${layer.path}/`);
}
