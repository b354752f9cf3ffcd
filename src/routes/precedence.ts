import { isMiddleware, methodOf, type Route } from "./route.ts";
import type { RouteTable } from "./table.ts";

/** The other routes that a request for this one can meet first, on the paths that they match too. */
export interface Predecessors {
  /** They answer instead of it. */
  readonly rivals: readonly Route[];
  /** Routes without a name count as middleware: they run, guards included, and pass the request on. */
  readonly passing: readonly Route[];
}

export function predecessorsOf(table: RouteTable, route: Route): Predecessors {
  const method = methodOf(route);
  const rivals: Route[] = [];
  const passing: Route[] = [];
  for (const other of table.overlapping(route)) {
    if (other === route || !sharesHost(other, route)) continue;
    if (!isMiddleware(other) && !other.methods.includes(method)) continue;
    if (other.router === route.router && route.router.exclusive) {
      if (isPreferred(other, route)) rivals.push(other);
    } else if (other.position < route.position && !isMiddleware(other)) {
      (other.name === undefined ? passing : rivals).push(other);
    }
  }
  return { rivals, passing };
}

/** An exclusive router runs one layer only: the last that matches, or the first with fewest parameters. */
function isPreferred(other: Route, route: Route): boolean {
  if (route.router.opts.exclusive !== "specificity") return other.position > route.position;
  const fewer = route.layer.paramNames.length - other.layer.paramNames.length;
  return fewer > 0 || (fewer === 0 && other.position < route.position);
}

function sharesHost({ router: a }: Route, { router: b }: Route): boolean {
  if (a === b || !a.host) return true;
  if (!b.host) return false;
  return b.host instanceof RegExp
    ? String(a.host) === String(b.host)
    : [b.host].flat().some((host) => a.matchHost(host));
}
