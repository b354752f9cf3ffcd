import { checkPlacement, GuardPlacement } from "../guards/placement.ts";
import { Resolver } from "../links/resolver.ts";
import { type LinkSettings, readLinkSettings } from "../links/settings.ts";
import type { Bus } from "../live/bus.ts";
import { memoryBus } from "../live/memory-bus.ts";
import { planMenu, type PlanNode, type Planner, startUpPlanner } from "../menus/plan.ts";
import { Bundles } from "../messages/bundles.ts";
import { createDispatch, type Dispatch } from "../routes/dispatch.ts";
import { RouteTable } from "../routes/table.ts";
import { ViewFinder } from "../render/resolvers.ts";
import { checkOptions } from "../app/check-options.ts";
import type { WaymarkOptions } from "../app/options.ts";

/** Holds the site on the middleware that `waymark()` returns, for the test kit. */
export const SITE = Symbol.for("koa-waymark.site");

/** All that is worked out once, at start-up, and shared by every request. */
export interface Site {
  readonly options: WaymarkOptions;
  readonly table: RouteTable;
  readonly resolver: Resolver;
  readonly placement: GuardPlacement;
  readonly dispatch: Dispatch;
  readonly linkSettings: LinkSettings;
  readonly menuPlanner: Planner;
  readonly menuPlan: readonly PlanNode[];
  readonly views: ViewFinder;
  readonly bundles: Bundles;
  readonly fragmentDeadline: number;
  readonly bus: Bus;
}

/** @throws WaymarkError for the first kind of set-up mistake that it finds. */
export function createSite(options: WaymarkOptions): Site {
  checkOptions(options);
  const table = new RouteTable(options.routers);
  const resolver = new Resolver(table);
  const placement = new GuardPlacement(table);
  checkPlacement(table, placement, options.unchecked ?? []);

  const menuPlanner = startUpPlanner(resolver, placement, options.defaults !== undefined);
  const views = new ViewFinder(options.views);
  for (const name of options.declaredViews ?? []) views.find(name, []);

  return {
    options,
    table,
    resolver,
    placement,
    dispatch: createDispatch(table, (route) => placement.stackOf(route)),
    linkSettings: readLinkSettings(options),
    menuPlanner,
    menuPlan: planMenu(menuPlanner, options.menu),
    views,
    bundles: new Bundles(options.messages, options.timeZone),
    fragmentDeadline: options.fragmentDeadline ?? 10_000,
    bus: options.bus ?? memoryBus(),
  };
}
