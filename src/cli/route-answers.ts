import { type RouteRow, toRow } from "../dev/route-row.ts";
import { toPrefix } from "../links/settings.ts";
import { withoutPrefix } from "../request/prefix.ts";
import { describe, type Params, type Route } from "../routes/route.ts";
import type { LoadedApp, Setup } from "./load-app.ts";
import type { Place } from "./place.ts";
import { takersBefore } from "./reach.ts";

export type ListedRoute = RouteRow & Place;

export interface Match extends ListedRoute {
  readonly params: Params;
  /** Routes without a name that the request passes on its way. */
  readonly before: string[];
  /** Routes that match too, and get nothing. */
  readonly shadows: string[];
}

export function listRoutes(app: LoadedApp): ListedRoute[] {
  return distinct(
    app.setups.flatMap((setup) => setup.table.routes.map((route) => listed(app, setup, route))),
  );
}

/** The route that takes a URL, for one method or for each that has one. */
export function matchUrl(
  app: LoadedApp,
  { url, method }: { url: string; method: string | undefined },
): Match[] {
  const { pathname, host } = new URL(url, "http://localhost");
  const matches = app.setups.flatMap((setup) => {
    const { table, options } = setup;
    const path = withoutPrefix(pathname, toPrefix(options.base ?? "") ?? "");
    const declared = table
      .candidates(path)
      .flatMap(({ methods }) => methods.filter((each) => each !== "HEAD"));
    const byTaker = new Map<Route, Match>();
    for (const each of method ? [method] : new Set(declared)) {
      const met = table.matching(each, path, url.startsWith("/") ? undefined : host);
      const reached = met.filter(
        (route) => !takersBefore(table, route, each).some((other) => met.includes(other)),
      );
      const taker = reached.at(-1);
      if (!taker || byTaker.has(taker)) continue;
      byTaker.set(taker, {
        ...listed(app, setup, taker),
        params: taker.params(path),
        before: reached.slice(0, -1).map(describe),
        shadows: met.filter((route) => !reached.includes(route)).map(describe),
      });
    }
    return [...byTaker.values()];
  });
  return distinct(matches);
}

/** One router may be served by several calls of `waymark()`. */
export function distinct<T>(items: T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

function listed({ declarations }: LoadedApp, { placement }: Setup, route: Route): ListedRoute {
  return { ...toRow(placement, route), ...declarations.of(route)?.place };
}
