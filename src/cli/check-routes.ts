import { endsInGuard } from "../guards/check-placement.ts";
import { nameClashes } from "../links/resolver.ts";
import { describe, type Route } from "../routes/route.ts";
import type { LoadedApp } from "./load-app.ts";
import type { Finding } from "./place.ts";
import { whyUnreachable } from "./reach.ts";

export function checkRoutes(app: LoadedApp): Finding[] {
  const findings: Finding[] = [];
  const add = (code: Finding["code"], route: Route, message: string): void =>
    void findings.push({ code, message, ...app.declarations.of(route)?.place });

  for (const { table, placement, options } of app.setups) {
    for (const route of placement.unguarded([options.unchecked ?? []].flat())) {
      add(
        "unguarded-route",
        route,
        `${describe(route)} names no guard. Put one before the handler, or \`anyone\`.`,
      );
    }
    for (const route of table.routes.filter(endsInGuard)) {
      add(
        "misplaced-guard",
        route,
        `${describe(route)} ends with a guard. Give it a handler in handle(), or put one after the guards.`,
      );
    }
    for (const { route, message } of nameClashes(table)) add("duplicate-name", route, message);
    for (const route of table.routes) {
      const why = whyUnreachable(table, route);
      if (why) add("unreachable-route", route, `${describe(route)} can never be reached: ${why}.`);
    }
  }
  return [...findings, ...lateRoutes(app)];
}

/** Nesting and `waymark()` each read a router once. */
function lateRoutes({ setups, declarations }: LoadedApp): Finding[] {
  const served = new Set(setups.flatMap(({ table }) => table.routes.map((route) => declarations.of(route))));
  const routers = new Set([
    ...setups.flatMap(({ table }) => table.routers),
    ...[...served].map((each) => each?.route.router),
  ]);
  return declarations.all
    .filter((declaration) => routers.has(declaration.route.router) && !served.has(declaration))
    .map(({ route, place }) => ({
      code: "unreachable-route",
      message:
        `${describe(route)} can never be reached: ` +
        `it is added after its router was nested or given to waymark(). Declare it before that.`,
      ...place,
    }));
}
