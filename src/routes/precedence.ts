import type { Router } from "@koa/router";
import { isPreferred } from "./koa-router/serve.ts";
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

/** Whether the other layer is served on a host of this route. */
function sharesHost(other: Route, route: Route): boolean {
  return other.hosts.every((a) => route.hosts.some((b) => a === b || haveOneHost(a, b)));
}

function haveOneHost(a: Router, b: Router): boolean {
  if (b.host instanceof RegExp) return String(a.host) === String(b.host);
  return [b.host].flat().some((host) => a.matchHost(host));
}
