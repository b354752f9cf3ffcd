import { LinkError } from "../base/errors.ts";
import { gateOf } from "../guards/gate.ts";
import { askFor } from "../guards/guard.ts";
import { toTarget } from "../guards/rule.ts";
import type { Address } from "../links/create-links.ts";
import type { RouteName } from "../links/link-types.ts";
import type { MenuReader } from "../menus/entry-answers.ts";
import type { RenderScope } from "../render/scope.ts";
import type { Params } from "../routes/route.ts";
import type { Site } from "./site.ts";

/** The page that the user is looking at. Its path is spelled the way that a link to it would be. */
export interface Page extends Address {
  readonly route: string | undefined;
  readonly params: Params;
}

export function toPage({ table, resolver }: Site, { path, search }: Address, host: string | undefined): Page {
  const named = (method: string) => table.matching(method, path, host).find(({ name }) => name !== undefined);
  const route = named("GET") ?? named("POST");
  if (!route) return { path, search, route: undefined, params: {} };
  const params = route.params(path);
  try {
    return { path: resolver.find(route.name!).path(params, undefined), search, route: route.name, params };
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    return { path, search, route: route.name, params };
  }
}

/** What the menu needs to know about a request. */
export function menuReader(request: RenderScope & { site: Site; page: Page }): MenuReader {
  const { ctx, site, page, prefix, defaults, t } = request;
  const gate = gateOf(ctx);
  const report = (error: unknown): void => void request.report(error);
  const ask = askFor(gate, toTarget(page.params, page.path, page.search));
  const input = { state: ctx.state, route: page.route as RouteName | undefined, params: page.params, ask, t };
  const planner = site.menuPlan.every((node) => node.isComplete)
    ? site.menuPlanner
    : { ...site.menuPlanner, names: new Set(site.menuPlanner.names), onBrokenEntry: report };
  return { gate, prefix, page, defaults, report, input, planner };
}
