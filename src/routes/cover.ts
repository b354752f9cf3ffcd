import { isMiddleware, type Route } from "./route.ts";
import { overlap, shapesOf } from "./shape.ts";
import type { RouteTable } from "./table.ts";

/**
 * The routes that `router.use()` middleware is meant for: those in its reach whose paths it may match.
 * Letter case is ignored, and a route that it matches only for some values counts as covered.
 */
export function coveredBy(table: RouteTable, middleware: Route): Route[] {
  const shapes = shapesOf(middleware).map(({ segments }) => ({ segments, open: true }));
  const fits = (route: Route): boolean =>
    middleware.pattern === undefined
      ? mayMatch(middleware.expression!, route)
      : shapesOf(route).some((own) => shapes.some((shape) => overlap(shape, own)));

  const covered: Route[] = [];
  for (let i = middleware.position + 1; i < table.layers.length; i++) {
    const route = table.layers[i]!;
    if (!reaches(middleware, route)) break;
    if (!isMiddleware(route) && fits(route)) covered.push(route);
  }
  return covered;
}

/** Middleware reaches the later layers of its router. After `nest()` or `group()`, that router is the child. */
export function reaches(middleware: Route, layer: Route): boolean {
  const [nesting] = middleware.nestings;
  const isBehind = layer.router === middleware.router && layer.position > middleware.position;
  return isBehind && (nesting === undefined || layer.nestings.includes(nesting));
}

/** Only a route without parameters has a path that an expression can be tried on. */
function mayMatch(expression: RegExp, { pattern }: Route): boolean {
  if (pattern === undefined || /[:*{\\]/.test(pattern)) return true;
  const caseBlind = new RegExp(expression.source, `${expression.flags.replace(/[giy]/g, "")}i`);
  return caseBlind.test(pattern) || caseBlind.test(`${pattern}/`);
}
